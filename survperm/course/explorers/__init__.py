"""Pictures that follow their controls."""

from survperm.course.explorers._catalogue import explore
from survperm.course.explorers._controls import Control
from survperm.course.explorers._explorer import Explorer

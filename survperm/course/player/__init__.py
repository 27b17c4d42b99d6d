"""The player: one survey shuffled many times, and many surveys tested one after another."""

from survperm.course.player._animation import Animation
from survperm.course.player._page import page_assets, page_html
from survperm.course.player._repeat import Repeat, repeat
from survperm.course.player._watch import Player, watch

"""The exercises' answers, a file for each lesson, and how an attempt is judged. Spoilers follow."""

from survperm.course.exercises._catalogue import EXERCISES, check
from survperm.course.exercises._judge import Choice, Function, Interval, Number
from survperm.course.exercises._typed import COMMA_IN_DOUBT, NUMBER, THOUSANDS, TIDYING, Form

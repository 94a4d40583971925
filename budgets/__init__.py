from budgets.moved import MOVED
from budgets.old_paths import keep_importable

keep_importable(MOVED)

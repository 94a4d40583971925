from budgets.old_paths import keep_importable
from instruments.moved import MOVED

keep_importable(MOVED)

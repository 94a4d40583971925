from budgets.old_paths import keep_importable
from labcal.moved import MOVED

__version__ = "0.2.0.dev0"

keep_importable(MOVED)

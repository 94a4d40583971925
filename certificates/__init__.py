import warnings

from budgets.old_paths import keep_importable
from certificates.moved import MOVED

# pyHanko imports DSA, which LabCal never uses; the warning would head every command's output.
warnings.filterwarnings("ignore", message="DSA is deprecated")

keep_importable(MOVED)

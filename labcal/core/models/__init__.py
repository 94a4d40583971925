from labcal.core.models.files import StoredFile
from labcal.core.models.lab import Lab, time_zones
from labcal.core.models.people import ApiToken, Role, User
from labcal.core.models.replies import RememberedReply, SentForm
from labcal.core.models.trail import AuditEntry

__all__ = [
    "ApiToken",
    "AuditEntry",
    "Lab",
    "RememberedReply",
    "Role",
    "SentForm",
    "StoredFile",
    "User",
    "time_zones",
]

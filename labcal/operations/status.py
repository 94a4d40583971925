"""How the server is doing, each part with a plain verdict."""

import shutil
import sqlite3
import tempfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.db import connection
from django.db.models import Count, Min
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from certificates.issuing import keys_folder
from certificates.models import IssueJob
from certificates.signing import ring
from certificates.webhooks.delivering import due_deliveries, failed_deliveries
from labcal import __version__
from labcal.core.audit import chain
from labcal.core.models import Lab
from labcal.core.storage import DRAFT_SUFFIX
from labcal.core.stored_text import retranslated
from labcal.mail.models import Message
from labcal.mail.sending import failed_mail
from labcal.operations import state

SILENT_WORKER = timedelta(minutes=1)
RECENT_STALL = timedelta(days=1)
LONG_WAIT = timedelta(minutes=2)
OLD_BACKUP = timedelta(days=7)
LITTLE_SPACE = 2 * 2**30
NO_SPACE = 200 * 2**20


@dataclass(frozen=True)
class Check:
    title: str
    level: Literal["success", "warning", "error"]
    verdict: str
    detail: str = ""


def checks() -> list[Check]:
    return [worker(), queue(), webhooks(), mail(), disk(), signing_key(), backup(), audit_trail()]


def problems() -> list[Check]:
    return [check for check in checks() if check.level != "success"]


def _moment(at: datetime) -> str:
    return f"{timezone.localtime(at):%Y-%m-%d %H:%M}"


def worker() -> Check:
    title, beat = _("Worker"), state.last("heartbeat")
    detail = _("Last heard from: %(at)s.") % {"at": _moment(beat)} if beat else _("Never heard from.")
    if beat and timezone.now() - beat < SILENT_WORKER:
        if (stalled := state.last("worker-stalled")) and timezone.now() - stalled < RECENT_STALL:
            verdict = _("The worker is running. It had stopped responding, and was restarted at %(at)s.")
            return Check(title, "warning", verdict % {"at": _moment(stalled)}, detail)
        return Check(title, "success", _("The worker is running."), detail)
    if (started := state.last("worker-started")) and timezone.now() - started < SILENT_WORKER:
        return Check(title, "success", _("The worker is starting."), detail)
    if settings.REDIS_URL:
        verdict = _("No worker answers, so certificates may wait. Check Redis, the worker and beat.")
    else:
        verdict = _("No worker answers, so certificates wait. Start LabCal again, or run “labcal worker”.")
    return Check(title, "error", verdict, detail)


def queue() -> Check:
    title, now = _("Queue"), timezone.now()
    failing = IssueJob.FAILING
    jobs = IssueJob.objects.aggregate(
        waiting=Count("pk", filter=~failing), failing=Count("pk", filter=failing), due=Min("due_at")
    )
    detail = _("Certificates waiting: %(waiting)d. Failing: %(failing)d.") % jobs
    if job := IssueJob.objects.filter(failing).order_by("pk").values("certificate__number", "cause").first():
        verdict = _("%(number)s cannot be issued: %(cause)s") % {
            "number": job["certificate__number"],
            "cause": retranslated(job["cause"]) or _("Every attempt stopped the worker."),
        }
        return Check(title, "error", verdict, detail)
    if jobs["due"] and now - jobs["due"] > LONG_WAIT:
        verdict = _("A certificate has waited for its PDF since %(at)s.") % {"at": _moment(jobs["due"])}
        return Check(title, "warning", verdict, detail)
    return Check(title, "success", _("Nothing is held up."), detail)


def webhooks() -> Check:
    title, counts = (
        _("Webhooks"),
        {"waiting": due_deliveries().count(), "failed": failed_deliveries().count()},
    )
    detail = _("Deliveries due: %(waiting)d. Given up: %(failed)d.") % counts
    if counts["failed"]:
        return Check(
            title, "warning", _("Some events never reached their webhook. See the delivery log."), detail
        )
    return Check(title, "success", _("No delivery was given up."), detail)


def mail() -> Check:
    title = _("Mail")
    if not settings.LABCAL_MAIL_IS_SET:
        return Check(title, "success", _("No mail server is set, so no mail is sent."))
    waiting = Message.objects.filter(state=Message.State.WAITING).exclude(Message.tests).order_by("due_at")
    counts = {"waiting": waiting.count(), "failed": failed_mail().count()}
    detail = _("Messages waiting: %(waiting)d. Given up: %(failed)d.") % counts
    if counts["failed"]:
        verdict = _("Some messages could not be sent. See the mail log.")
    elif cause := waiting.exclude(cause="").values_list("cause", flat=True).first():
        verdict = _("A message will be tried again. %(cause)s") % {"cause": retranslated(cause)}
    elif waiting.filter(due_at__lt=timezone.now() - LONG_WAIT).exists():
        verdict = _("Messages are waiting. Check that the worker runs, and that it has EMAIL_URL too.")
    elif not Lab.objects.get().public_url:
        verdict = _("Messages have no links until the laboratory's profile gives the address of this server.")
    else:
        return Check(title, "success", _("No message is held up."), detail)
    return Check(title, "warning", verdict, detail)


def disk() -> Check:
    title, home = _("Disk"), Path(settings.LABCAL_HOME)
    # The PDFs and the uploads may each be on a disk of their own.
    folders = [home, *(home / name for name in ("certificates", "files") if (home / name).exists())]
    for folder in folders:
        try:
            tempfile.TemporaryFile(dir=folder, suffix=DRAFT_SUFFIX).close()
        except OSError as fault:
            verdict = _("%(folder)s cannot be written: %(why)s.") % {"folder": folder, "why": fault.strerror}
            return Check(title, "error", verdict)
    usage = min(map(shutil.disk_usage, folders), key=lambda each: each.free)
    detail = _("%(free)s free of %(total)s.") % {
        "free": filesizeformat(usage.free),
        "total": filesizeformat(usage.total),
    }
    if usage.free < NO_SPACE:
        return Check(title, "error", _("The disk is all but full. Make room now."), detail)
    if usage.free < LITTLE_SPACE:
        return Check(title, "warning", _("The disk is filling up. Make room soon."), detail)
    return Check(title, "success", _("There is room on the disk."), detail)


def signing_key() -> Check:
    title, key = _("Signing key"), ring.present(keys_folder())
    if key is None:
        return Check(title, "error", _("The signing key cannot be read. Restore it, or replace it."))
    day = {"day": f"{timezone.localtime(key.expires):%Y-%m-%d}"}
    if key.expired:
        return Check(title, "error", _("The signing key expired on %(day)s. Replace it.") % day)
    if key.expires_soon:
        return Check(title, "warning", _("The signing key expires on %(day)s. Replace it by then.") % day)
    return Check(title, "success", _("The signing key is valid until %(day)s.") % day)


def backup() -> Check:
    title, last = _("Last backup"), state.last_backup()
    if last is None:
        return Check(title, "warning", _("No backup has been made here. Run “labcal backup FILE”."))
    detail = _("Made at %(at)s, to %(path)s") % {"at": _moment(last.at), "path": last.path}
    if last.faults:
        verdict = _("The last backup found files missing or altered. Run it again to see their names.")
        return Check(title, "error", verdict, detail)
    if (age := timezone.now() - last.at) > OLD_BACKUP:
        verdict = ngettext(
            "The last backup is %(days)d day old. Make a new one.",
            "The last backup is %(days)d days old. Make a new one.",
            age.days,
        ) % {"days": age.days}
        return Check(title, "warning", verdict, detail)
    return Check(title, "success", _("The last backup is recent."), detail)


def audit_trail() -> Check:
    title, kept = _("Audit trail"), chain.kept_head()
    newest = chain.newest_link()
    detail = _("Head: %(head)s") % {"head": newest} if newest.position else ""
    if kept.position >= newest.position and kept != newest:
        return Check(title, "error", _("The newest audit entries are missing. Run “labcal audit”."), detail)
    return Check(title, "success", _("The newest entry is in place. “labcal audit” checks them all."), detail)


def facts() -> dict[str, str]:
    if connection.vendor == "sqlite":
        database = f"SQLite {sqlite3.sqlite_version}"
    else:
        database = "PostgreSQL " + ".".join(map(str, connection.get_database_version()))
    return {
        _("Version"): f"LabCal {__version__}",
        _("Database"): database,
        _("Broker"): "Redis" if settings.REDIS_URL else _("None: the worker reads the database."),
        _("Data folder"): str(settings.LABCAL_HOME),
    }

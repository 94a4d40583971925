"""Two saves of one form that arrive together."""

from tests.faults.work import Calibration
from tests.journeys.server import wait_for

WAITING = "SELECT 1 FROM pg_stat_activity WHERE wait_event_type = 'Lock'"


def test_of_two_saves_that_queue_for_one_session_the_second_is_refused(postgres_site, meanwhile):
    site, calibration = postgres_site, Calibration(postgres_site)
    path, places = f"{calibration.path}edit/", {"North quay": site.reviewer, "South quay": site.manager}
    day = site.api(calibration.path)["performed_on"]
    forms = {
        place: person.form(path) | {"performed_on": day, "site": place} for place, person in places.items()
    }
    with site.holding("reading stored without its budget") as hold:
        reading = meanwhile(calibration.enter, 1, "35.03")
        hold.reached()
        saves = {place: meanwhile(places[place].send, path, form) for place, form in forms.items()}
        wait_for(lambda: len(site.sql(WAITING)) == 2, "both saves to queue")
    assert reading.result()[0] == 200
    saved = [
        place for place, save in saves.items() if b"Changed since you opened" not in save.result().read()
    ]
    assert saved == [site.api(calibration.path)["site"]]

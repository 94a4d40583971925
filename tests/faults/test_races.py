"""No gap, no repeat, and nothing approved unseen. One request is held while the others run into it."""

from tests.faults.work import Calibration

ALREADY_APPROVED = "This session is approved, not waiting for review."


def test_twenty_approvals_at_once_get_twenty_numbers_in_a_row(site, meanwhile):
    calibrations = [Calibration(site).submit() for _ in range(20)]
    people = [site.reviewer, site.manager] * 10
    reviews = [each.review(person) for each, person in zip(calibrations, people, strict=True)]
    with site.holding("number taken") as hold:
        approvals = [meanwhile(review.approve) for review in reviews]
        hold.reached()
        site.let_run_into_the_lock(approvals)
    pages = [approval.result() for approval in approvals]
    site.assert_each_approval_has_one_pdf()
    for calibration, page in zip(calibrations, pages, strict=True):
        assert calibration.certificate()["number"] in page


def test_a_session_approved_twice_at_once_gets_one_certificate(site, meanwhile):
    calibration = Calibration(site).submit()
    reviews = [calibration.review(), calibration.review(site.manager)]
    with site.holding("number taken") as hold:
        first = meanwhile(reviews[0].approve)
        hold.reached()
        second = meanwhile(reviews[1].approve)
        site.let_run_into_the_lock([second])
    assert ALREADY_APPROVED not in first.result()
    assert ALREADY_APPROVED in second.result()
    calibration.assert_certified()


def test_both_clicks_on_approve_lead_to_the_certificate(site, meanwhile):
    calibration = Calibration(site).submit()
    review = calibration.review()
    with site.holding("number taken") as hold:
        first = meanwhile(review.approve)
        hold.reached()
        second = meanwhile(review.approve)
        site.let_run_into_the_lock([second])
    pages = [first.result(), second.result(), review.approve()]
    calibration.assert_certified()
    assert all(calibration.certificate()["number"] in page and ALREADY_APPROVED not in page for page in pages)


def test_an_approval_cut_short_gives_its_number_back(site, meanwhile):
    calibration = Calibration(site).submit()
    review = calibration.review()
    with site.holding("approval not yet committed") as hold:
        approval = meanwhile(review.approve)
        hold.reached()
        with site.web.killed():
            assert approval.exception()
    assert (calibration.state(), calibration.certificate_id()) == ("submitted", None)
    review.approve()
    calibration.assert_certified()


def test_an_edit_just_ahead_of_the_submission_is_in_it(site, meanwhile):
    calibration = Calibration(site)
    with site.holding("reading stored without its budget") as hold:
        edit = meanwhile(calibration.enter, 1, "35.03")
        hold.reached()
        submission = meanwhile(calibration.submit)
        site.let_run_into_the_lock([submission])
    assert edit.result()[0] == 200
    submission.result().review().approve()
    calibration.assert_certified({1: "35.03"})


def test_an_edit_just_behind_the_submission_is_refused(site, meanwhile):
    calibration = Calibration(site)
    with site.holding("copy taken for submission") as hold:
        submission = meanwhile(calibration.submit)
        hold.reached()
        edit = meanwhile(calibration.enter, 1, "35.03")
        site.let_run_into_the_lock([edit])
    status, answer = edit.result()
    assert (status, answer.get("detail")) == (400, "This session is submitted, so it cannot be changed.")
    submission.result().review().approve()
    calibration.assert_certified()


def test_an_approval_overtaken_by_a_return_and_a_new_submission_is_refused(site, meanwhile):
    calibration = Calibration(site).submit()
    with site.holding("before approving") as hold:
        approval = meanwhile(calibration.review().approve)
        hold.reached()
        calibration.review(site.manager).send_back()
        assert calibration.enter(1, "35.03")[0] == 200
        calibration.submit()
    assert "The session was submitted again while you were reading it." in approval.result()
    assert (calibration.state(), calibration.certificate_id()) == ("submitted", None)
    calibration.review().approve()
    calibration.assert_certified({1: "35.03"})


def test_a_return_just_behind_the_approval_is_refused(site, meanwhile):
    calibration = Calibration(site).submit()
    approving, returning = calibration.review(), calibration.review(site.manager)
    with site.holding("number taken") as hold:
        approval = meanwhile(approving.approve)
        hold.reached()
        sent_back = meanwhile(returning.send_back)
        site.let_run_into_the_lock([sent_back])
    assert ALREADY_APPROVED not in approval.result()
    assert ALREADY_APPROVED in sent_back.result()
    assert calibration.enter(1, "35.03")[0] == 400
    calibration.assert_certified()

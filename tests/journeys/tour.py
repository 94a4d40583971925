"""A walk through the demo that stops at every page. It goes by no words, so it serves any language."""

import re
import secrets

from django.urls import reverse

from tests.lab import example
from tests.labcal.marked_up import routes
from tests.signing_in import NEW_PASSWORD, app_code

LOG = b"Scan,Cond (S/m),Temp (degC)\n" + b"".join(
    b"%d,4.9000%d,20.000%d\n" % (scan, scan % 3, scan % 4) for scan in range(1, 301)
)
BUDGET = example("salinity-sensor")["budget"]
LIST = b"Kind,Serial number,Customer\nprobe,0042,Specimen River Survey\nprobe,0043,\n"


def submit(page, button="main button.primary", **typed):
    for name, text in typed.items():
        page.locator(f"main [name={name}]").fill(text)
    with page.expect_navigation():
        page.locator(button).first.click()


def upload(page, name, content):
    page.locator("main [type=file]").set_input_files({"name": name, "mimeType": "", "buffer": content})
    submit(page)


class Tour:
    """Each walk yields a page whenever it shows something new."""

    def __init__(self, server, new_page):
        self.server, self.new_page, self.token = server, new_page, server.token("manager")
        self.manager = self.signed_in("manager", server.password)
        meter, ctd = self.first("instruments/?q=24-0027"), self.first("instruments/?q=50117", kind="CTD")
        draft = self.first(f"sessions/?instrument={meter['id']}")
        certificate = self.first("certificates/?q=21-0458")
        self.open(self.manager, "certificate", certificate["id"])
        self.verification = self.manager.locator("main a[href^='/verify/']").get_attribute("href")
        standard = self.first("standards/?q=T-0007")
        # By the start of a route's name, the record that it is shown with.
        self.subjects = {
            "person": 2,
            "customer": certificate["customer"],
            "instrument": ctd["id"],
            "instrument-interval": self.first("instruments/?q=G-3980")["id"],
            "visit": self.first(f"visits/?instrument={self.first('instruments/?q=G-4105')['id']}")["id"],
            "standard": standard["id"],
            "standard-certificate": standard["certificates"][0]["id"],
            "procedure": draft["procedure"],
            "procedure-remove": self.own_draft(draft["procedure"]),
            "budget": server.api("budgets/", self.token, {"title": "Rig", "document": BUDGET})["id"],
            "file": 1,
            "session-report": certificate["session"],
            "session": draft["id"],
            "review": self.first("sessions/?state=submitted")["id"],
            "certificate": certificate["id"],
            "portal": certificate["id"],
        }
        self.queries = {}

    def first(self, url, **having):
        found = self.server.api(url, self.token)["results"]
        return next(each for each in found if having.items() <= each.items())

    def own_draft(self, procedure):
        submit(self.open(self.manager, "procedure-copy", procedure), key=f"copy-{secrets.token_hex(2)}")
        return int(re.search(r"/(\d+)/edit/$", self.manager.url)[1])

    def url(self, name, *arguments):
        """With no arguments, for the route's subject."""
        if not arguments:
            keys = next(keys for route, keys, _view in routes() if route == name)
            kinds = [key.removesuffix("_pk") for key in keys]
            own = (
                max((kind for kind in self.subjects if name.startswith(kind)), key=len, default="")
                if keys
                else ""
            )
            arguments = [self.subjects[own if kind == "pk" else kind] for kind in kinds]
        return self.server.address + reverse(name, args=arguments)[1:]

    def open(self, page, name, *arguments, query=""):
        reply = page.goto(self.url(name, *arguments) + query)
        assert reply.ok, f"{reply.url}: {reply.status}"
        return page

    def signed_in(self, username, password):
        page = self.open(self.new_page(), "sign-in")
        submit(page, username=username, password=password)
        return page

    def remember(self, kind):
        self.subjects[kind] = int(re.search(r"/(\d+)/$", self.manager.url)[1])

    def fetch(self, name):
        page = self.customer if name.startswith("portal") else self.manager
        return page.request.get(self.url(name) + self.queries.get(name, ""))

    def walks(self, receiver):
        """To the pages that an address alone does not show. They leave a record of every kind."""
        yield from self.records_in_other_states()
        yield from self.importing()
        yield from self.announcing(receiver)
        yield from self.as_a_customer()
        yield from self.as_a_newcomer()

    def records_in_other_states(self):
        page = self.manager
        for state in ("approved", "submitted", "returned", "cancelled"):
            yield self.open(page, "session", self.first(f"sessions/?state={state}")["id"])
        yield self.open(page, "instrument", self.subjects["instrument-interval"])
        yield self.open(page, "instrument-merge", query=f"?into={self.subjects['instrument-interval']}")
        yield self.open(page, "search", query="?q=thermometer")
        yield self.open(page, "standard-impact")
        submit(page, "main form button", size="0.08", unit="°C")
        page.locator("#shifted tr").first.wait_for()
        self.queries["standard-impact-export"] = page.evaluate("location.search")
        yield page
        self.open(page, "api-docs").locator(".opblock").first.wait_for()
        yield page
        page.goto(f"{self.server.address}no-such-page/")
        yield page
        page.goto(self.url("instrument-scan", 0, 0))
        yield page

    def importing(self):
        page = self.open(self.manager, "session-import")
        upload(page, "bath.csv", LOG)
        yield page
        submit(page, "[name=import]")
        submit(page, "#imports a[href*=undo]")
        yield page

        upload(self.open(page, "instrument-import"), "list.csv", LIST)
        submit(page)
        yield page

        self.open(page, "instrument")
        chosen = page.locator("a[href*='/cal/']").first.evaluate("link => link.search")
        self.queries |= {"instrument-coefficients-cal": chosen, "instrument-coefficients-xml": chosen}
        written = self.fetch("instrument-coefficients-cal")
        upload(self.open(page, "instrument-coefficients-import"), "sensor.cal", written.body())
        yield page
        yield self.open(page, "instrument-repair-edit", query=chosen)

    def announcing(self, receiver):
        page = self.open(self.manager, "webhook-add")
        submit(page, name="Asset register", url=receiver)
        yield page
        submit(page, "main a.primary")
        self.remember("webhook")
        submit(page, "form[action$='/test/'] button")
        self.remember("delivery")
        submit(self.open(page, "mail-test"), address="trial@example.org")
        self.remember("mail-message")

    def as_a_customer(self):
        name = f"goods-in-{secrets.token_hex(2)}"
        self.open(self.manager, "customer-login-add")
        submit(self.manager, name="Goods In", username=name, password=NEW_PASSWORD)
        page = self.customer = self.signed_in(name, NEW_PASSWORD)
        for route in ("portal", "portal-certificate", "portal-instruments"):
            yield self.open(page, route)
        page.goto(self.url("sessions"))
        yield page

    def as_a_newcomer(self):
        name, page = f"trainee-{secrets.token_hex(2)}", self.new_page()
        for route in ("sign-in", "password-reset"):
            yield self.open(page, route)
        page.goto(self.server.address + self.verification[1:])
        yield page

        submit(self.open(self.manager, "person-add"), name="The Trainee", username=name)
        submit(self.manager, "form[action$='/link/'] button")
        yield self.manager
        page.goto(self.manager.locator("main code").inner_text())
        yield page
        for field in page.locator("main [type=password]").all():
            field.fill(NEW_PASSWORD)
        submit(page)
        submit(page, username=name, password=NEW_PASSWORD)
        key = self.open(page, "two-step").locator("main code").inner_text()
        submit(page, code=app_code(key), password=NEW_PASSWORD)
        yield page
        yield self.open(page, "two-step")
        yield self.signed_in(name, NEW_PASSWORD)

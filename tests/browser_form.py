"""A page's form as a browser without JavaScript holds and posts it."""

import lxml.html


class OpenForm:
    """The form of the page at `address` that edits its record, or else the grid."""

    def __init__(self, client, address):
        self.client, self.address = client, address
        self._read(client.get(address))

    def _read(self, reply):
        self.page = lxml.html.fromstring(reply.content.decode())
        for template in self.page.xpath("//template"):
            template.drop_tree()
        (form,) = self.page.xpath("//form[.//*[@name='opened_with'] or @data-grid]")
        self.values = {}
        for name, value in form.form_values():
            self.values.setdefault(name, []).append(value)
        for field in form.xpath(".//input[@name][not(@value)][not(@type='checkbox' or @type='file')]"):
            self.values[field.name] = [""]
        for field in form.xpath(".//textarea[@name]"):
            self.values[field.name] = [field.value.removeprefix("\n").replace("\n", "\r\n")]

    def __getitem__(self, name):
        return self.values.get(name, [""])[0]

    def save(self, typed=()):
        """Whether it was saved. If not, this is then the form that came back."""
        self.values |= {
            name: each if isinstance(each, list) else [each] for name, each in dict(typed).items()
        }
        self.reply = self.client.post(self.address, self.values)
        if self.reply.status_code == 200:
            self._read(self.reply)
        return self.reply.status_code == 302

    def _table(self, number):
        rows = self.page.xpath(f"//section[@class='conflict']/table[{number}]/tbody/tr")
        return [tuple(cell.text_content() for cell in row) for row in rows]

    @property
    def their_changes(self):
        return self._table(1)

    @property
    def my_changes(self):
        return self._table(2)

from labcal.core.accounts.people import save_person
from labcal.core.models import Role
from tests.lab import PASSWORD


def add_login(manager, username, customer):
    values = {"username": username, "name": f"The {username.title()}", "role": Role.CUSTOMER}
    return save_person(actor=manager, values={**values, "customer_id": customer.pk}, password=PASSWORD)

"""Both shipped methods give their examples' figures, with the standards' lines taken from certificates."""

import pytest

from tests.lab import CONDUCTIVITY, SALINITY, enter, example, point_at, sheet, stored_result, text_of


def test_the_conductivity_meter_gives_its_example(measured):
    result, expect = stored_result(measured), example("conductivity-meter")["expect"]
    assert result["reported"] == {"value": "0.165", "U": "0.057", "k": "2"}
    # 0.005² + 2 × 0.030²/3 is exactly the example's 0.025².
    assert (result["value"], result["U"]) == pytest.approx((expect["value"], expect["U"]), rel=1e-6)
    _table, point = sheet(measured).points()[point_at(measured).pk]
    assert point.cells == ["36.409", "20.000", "49.6316", "0.0272", "49.7963", "0.165", "0.057", "2"]
    assert [reading.text for reading in point.readings if reading.column == "C"] == CONDUCTIVITY["C"]


def test_the_standards_lines_come_from_their_certificates_and_link_to_them(measured, standards, pages):
    components = {row["name"]: row for row in stored_result(measured)["components"]}
    page = text_of(pages("reader").get(point_at(measured).get_absolute_url()))
    for name, role, u in [
        ("salinometer", "salinometer", 0.01 / 3**0.5),
        ("thermometer", "thermometer", 0.005),
        ("bath uniformity", "bath", 0.03 / 3**0.5),
        ("bath stability", "bath", 0.03 / 3**0.5),
    ]:
        certificate = standards[role].certificates.get()
        assert components[name]["u"] == pytest.approx(u)
        assert components[name]["origin"]["certificate_id"] == certificate.pk
        assert f'href="{certificate.get_absolute_url()}' in page
    assert "0.165" in page
    assert "0.057" in page


def test_the_salinity_sensor_gives_its_example(technician, salinity_session):
    enter(technician, salinity_session, "20", **SALINITY)
    result, expect = stored_result(salinity_session), example("salinity-sensor")["expect"]
    assert (result["reported"]["U"], round(result["dof_eff"])) == ("0.17", 66)
    assert (result["u_c"], result["dof_eff"]) == pytest.approx((expect["u_c"], expect["dof_eff"]), rel=1e-6)


def test_the_salinity_summary_is_the_mean_of_the_errors_without_their_signs(technician, salinity_session):
    enter(technician, salinity_session, "5", S_ind=["35.09", "35.11"] * 5, S_ref=["35.00"])
    enter(technician, salinity_session, "10", S_ind=["34.69", "34.71"] * 5, S_ref=["35.00"])
    (figure,) = sheet(salinity_session).tables[0].summary
    assert (figure.label, figure.text) == ("Mean absolute error", "0.20")

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.engine import Refusal
from budgets.engine.loading import dump_yaml, load, unwrap


def test_scalars_are_read_as_a_metrologist_means_them():
    text = "a: [1e-4, 010, -.5, NO, on, 2024-05-06, 1:30, 0x10, 1_0, '7', true, null, .nan, !!str 5]\n12: y"
    assert load(text) == {
        "a": [
            0.0001,
            10,
            -0.5,
            "NO",
            "on",
            "2024-05-06",
            "1:30",
            "0x10",
            "1_0",
            "7",
            True,
            None,
            ".nan",
            "5",
        ],
        "12": "y",
    }


def test_json_has_no_number_that_is_not_finite():
    assert load('{"a":\t[NaN, 1e999, 1.5, 2]}') == {"a": ["NaN", "1e999", 1.5, 2]}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("text", ["unit: °C", '{"unit": "°C"}', "{unit: °C}"])
def test_encodings(text, encoding):
    assert load(text.encode(encoding)) == {"unit": "°C"}


def test_aliases_and_merges_are_copies():
    data = load("a: &x {k: [1], j: 2}\nb: {<<: *x, j: 3}")
    assert data["b"] == {"k": [1], "j": 3}
    assert data["b"]["k"] is not data["a"]["k"]


EXPANDING = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(30))
DEEPENING = "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}]\n" for i in range(99))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ("a: 1\na: 2", "Line 2.*twice"),
        ('{"a": 1, "a": 2}', "twice"),
        ('{"a": 1\n"b": 2}', "Line 2"),
        ("a: [1", "not valid"),
        ("t: °C\nunit: %RH", "Line 2.*quotes"),
        ("ρ水: [49,792, 49,803]", "decimal commas"),
        ("a: !!python/name:os.getcwd", "tags"),
        ("a: &x [*x]", "alias"),
        ("[a]: 1", "key"),
        ("a: 1\n---\nb: 2", "more than one"),
        ("# nothing", "empty"),
        ("a: \x01", "not text"),
        ("a: \ud800", "not text"),
        ("unit: °C".encode("cp1252"), "UTF-8"),
        ("[" * 100_000, "nested"),
        ("[" * 50 + "]" * 50, "nested"),
        ("a: " + "[" * 100_000, "nest"),
        ("a: " + "[" * 50 + "]" * 50, "nested"),
        (DEEPENING, "nested"),
        (EXPANDING, "expands"),
        ("[" + "0," * 200_000 + "0]", "more than"),
        (b" " * 4_000_001, "larger"),
    ],
    ids=lambda each: ascii(each)[:24],
)
def test_a_faulty_file_is_refused(data, reason):
    with pytest.raises(Refusal, match=reason):
        load(data)


def test_a_dump_keeps_order_and_unicode():
    assert dump_yaml({"ρ水": {"b": "°C", "a": 1}}) == "ρ水: {b: °C, a: 1}\n"


TEXT = st.text(max_size=12) | st.sampled_from(["1e-4", "010", "null", "", "<<", "%RH", "NO", "a: b", "~"])
SCALARS = TEXT | st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False)


@settings(derandomize=True, database=None, deadline=None)
@given(st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(TEXT, inner), max_leaves=12))
def test_a_dump_reads_back(data):
    assert load(dump_yaml(data)) == data


def test_unwrap():
    assert unwrap({"budget": {"model": 1}, "title": ""}, "budget") == unwrap({"model": 1}, "budget")
    assert unwrap([1], "budget") == [1]


def test_a_document_copied_with_its_fence():
    assert load("```yaml\nk: 2\n```\n") == load('```json\r\n{"k": 2}\r\n```') == {"k": 2}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a:\n\tb: 1\n", "Line 2 .* not tabs"), ("a:\xa01\nb: 2\n", "Line 1 .* no-break space")],
)
def test_an_unseen_character_is_named(text, cause):
    with pytest.raises(Refusal, match=cause):
        load(text)

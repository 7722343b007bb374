import pytest

from calcgen.units import column_texts, rounded, typeset


@pytest.mark.parametrize(
    ("number", "text"),
    [(9.99996, "10.00"), (1.25e-5, "1.250e-5"), (0.12345, "0.1235"), (9999.6, "1.000e4"), (0, "0")],
)
def test_four_significant_figures(number, text):
    assert rounded(number) == text


@pytest.mark.parametrize(
    ("numbers", "digits", "texts"),
    [
        ([5.25, 10.2912], 4, ["5.250", "10.291"]),
        ([107.12, 279647.3], 4, ["107.1", "279647"]),
        ([63530, 381200], 4, ["6.353e4", "3.812e5"]),
        ([0.0165, 0.016], None, ["0.0165", "0.0160"]),
    ],
)
def test_a_column(numbers, digits, texts):
    assert column_texts(numbers, digits) == texts


def test_running_text_has_real_signs():
    assert typeset("-1.2e-5").replace("\u00a0", " ") == "−1.2 × 10⁻⁵"

import mpmath
import pytest

import lotlife


@pytest.mark.parametrize(("a", "c"), [(0.05, 0.3), (0.6, 3), (2, 0.15), (1, 1), (40, 25)])
def test_an_integrated_mean_agrees_with_mpmath(a, c):
    def height(u):  # the survival function, over ln x^c
        return (1 - (-mpmath.expm1(-mpmath.exp(u))) ** a) * mpmath.exp(u / c) / c

    with mpmath.workdps(40):
        expected = mpmath.quad(height, [-4000, -1000, -200, -50, -10, -2, 0, 1, 2, 3, 4, 5])
    found = lotlife.distribution(scipy="exponweib", a=a, c=c).mean()
    assert found == pytest.approx(float(expected), rel=1e-12)

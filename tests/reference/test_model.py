"""The NumPy models in this folder give the numbers that the other tests take from them.

They share no code with pintlab, and are the source of the expected values that mathematics does not
give in closed form. The numbers are read from those tests' own tables, so that neither can change
without the other. TEST_FULL=1 adds the large grids, which take two minutes.
"""
import json
import os
import re
import unittest
from itertools import islice, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

import circulant
import plane_steps
from newton import ConservationLaw
from probing import widest_row
from schemes import SCHEMES, grid
from variable_speed import Advection

TESTS = Path(__file__).resolve().parents[1]
FULL = bool(os.environ.get("TEST_FULL"))
PAPER_CFL = {"heun-u2": 0.4, "ssprk3-u3": 1.4, "sdirk3-u3": 1.0}


def text_between(path: str, start: str, end: str) -> str:
    found = re.search(f"{start}(.*?){end}", (TESTS / path).read_text(), re.DOTALL)
    assert found, f"tests/{path} has no table that starts with {start}"
    return found.group(1)


def c_table(path: str, name: str) -> list[Any]:
    """The initializer of a C array, as nested lists."""
    text = text_between(path, rf"\b{name}(?:\[\d*\])+ = ", ";\n")
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL).replace("INFINITY", "Infinity")
    text = re.sub(r",\s*}", "}", text).replace("{", "[").replace("}", "]")
    return list(json.loads(text))


def shell_table(path: str, name: str) -> list[list[str]]:
    return [row.split() for row in text_between(path, f"{name}='\n", "'").split("\n")]


class CirculantTest(unittest.TestCase):
    def test_stencils(self) -> None:
        for name, cfl, *parts in c_table("scheme/operators.c", "models"):
            stencils = circulant.stencils(SCHEMES[name], cfl)
            for (first, count, entries), stencil in zip(parts, stencils):
                self.assertEqual(list(stencil), list(range(first, first + count)))
                assert_allclose(list(stencil.values()), entries, rtol=0, atol=1e-14)

    def test_cfl_limits(self) -> None:
        limits = dict(c_table("scheme/limits.c", "limits"))
        for name in ("ssprk3-u3", "rk4-u4"):
            self.assertEqual(round(circulant.cfl_limit(SCHEMES[name]), 5), limits[name])

    def test_modes(self) -> None:
        rows = []
        for relaxation in ("F", "FCF"):
            run = circulant.TwoLevels("sdirk3-u3", 1, 16, 64, 2, relaxation)
            mu = run.rediscretize()
            columns = [run.theta, np.abs(run.lam), np.abs(mu), run.bound(mu), run.exact_norm(mu),
                       run.lfa(mu)]
            rows += list(np.array(columns).T[1:9])
        assert_allclose(rows, c_table("analysis/modes.c", "reference"), rtol=1e-9)

    def test_histories(self) -> None:
        """All with two levels. One is PyMGRIT's, which tests the model in turn."""
        table = c_table("coarse/histories.c", "histories")
        table = [row for row in table if "levels" not in row[0]]
        self.assertGreaterEqual(len(table), 5)
        for text, tolerance, count, expected in table:
            keys = dict(pair.split(": ") for pair in text.split(", "))
            nx = int(keys["nx"])
            run = circulant.TwoLevels(keys["scheme"], float(keys["cfl"]), nx,
                                      int(keys.get("nt", nx)), int(keys.get("m", 2)),
                                      keys.get("relaxation", "FCF"))
            if keys["coarse"] == "rediscretize":
                mu = run.rediscretize()
            else:
                weight = np.abs(run.lam) ** float(keys["weight"].removeprefix("abs_lambda^"))
                mu = run.linear_fit(weight, list(circulant.stencils(run.scheme, run.cfl)[0]))
            guess = np.zeros((run.nt + 1, nx))
            guess[0] = np.exp(-grid(nx) ** 2)
            history = list(islice(run.residuals(mu, guess), 1, count + 1))
            assert_allclose(history, expected, rtol=tolerance, err_msg=text)

    def test_cycles_of_the_nonlinear_fit(self) -> None:
        sizes = [2**6, 2**8, 2**10, 2**12] if FULL else [2**6, 2**8]
        for name, relaxation, m, *expected in shell_table("cli/methods.sh", "model_cycles"):
            for nx, cycles in zip(sizes, expected):
                with self.subTest(scheme=name, relaxation=relaxation, m=m, nx=nx):
                    run = circulant.TwoLevels(name, PAPER_CFL[name], nx, nx, int(m), relaxation)
                    self.assertEqual(run.cycles(run.nonlinear_fit()), int(cycles))

    def test_widths(self) -> None:
        factors = [2, 4, 16, 64, 256] if FULL else [2, 4, 16]
        for name, cfl, *expected in shell_table("cli/methods.sh", "model_widths"):
            for m, width in zip(factors, expected):
                with self.subTest(scheme=name, cfl=cfl, m=m):
                    run = circulant.TwoLevels(name, float(cfl), 1024, 4096, m, "FCF")
                    self.assertEqual(run.narrowest_window(0.02), int(width))


class VariableSpeedTest(unittest.TestCase):
    def test_states(self) -> None:
        cases = product([("heun-u2", 0.4), ("ssprk3-u3", 0.8)],
                        ["1+sin(pi*x)/2", "cos(2*pi*x)*cos(2*pi*t)"], ["advective", "conservative"])
        states = [Advection(name, cfl, speed, form, 48).final_state(40)[[5, 20, 37]]
                  for (name, cfl), speed, form in cases]
        assert_allclose(states, c_table("scheme/varying.c", "states"), rtol=0, atol=1e-13)

    def test_states_on_the_square(self) -> None:
        cases = [*product(["euler-u1"], [0.5], range(4)), ("heun-u2", 0.3, 2),
                 *product(["ssprk3-u3"], [0.9], range(4)), ("rk4-u4", 0.6, 1), ("sdirk3-u3", 3, 0)]
        states = [plane_steps.final_state(name, cfl, plane_steps.FLOWS[flow], terms)
                  for name, cfl, flow in cases for terms in ["advective", "conservative", "all"]]
        assert_allclose(np.array(states)[:, [0, 3, 11], [0, 7, 18]],
                        c_table("scheme/tiles.c", "states"), rtol=0, atol=1e-13)

    def test_widths(self) -> None:
        speeds = re.findall("'(.*?)'", text_between("cli/probing.sh", r"speeds=\(", r"\)\n"))
        table = shell_table("cli/probing.sh", "model_widths")
        for name, form, index, *expected in table if FULL else table[::16]:
            nx, nt = (1024, 4096) if int(index) < 3 else (512, 1280)
            cfl = 0.4 if name == "heun-u2" else 0.8
            problem = Advection(name, cfl, speeds[int(index)], form, nx)
            for m, width in zip([8, 32, 128] if FULL else [8], expected):
                with self.subTest(scheme=name, form=form, speed=index, m=m):
                    self.assertEqual(widest_row(problem, nt, m, 0.02), int(width))


class NewtonTest(unittest.TestCase):
    def test_cycles(self) -> None:
        table = shell_table("solver/shocks.sh", "model_cycles")
        for flux, cfl, order, initial, _, _, *expected in table if FULL else table[:5]:
            top, _, bottom = cfl.partition("/")
            law = ConservationLaw(flux, float(top) / float(bottom or 1), int(order), initial, 8)
            for nx, cycles in zip([128, 512, 2048] if FULL else [128], expected):
                with self.subTest(flux=flux, order=order, initial=initial, nx=nx):
                    self.assertEqual(law.cycles(nx, 5 * nx // 2), int(cycles))


if __name__ == "__main__":
    unittest.main()

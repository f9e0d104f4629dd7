"""Arrays on the 2-D grid. binding.sh runs this in a scratch folder."""

from __future__ import annotations

import subprocess
import unittest
from typing import Any

import numpy as np
from numpy.typing import NDArray

import pintlab

Array = NDArray[Any]
NX, NY = 20, 12
X, Y = np.meshgrid(np.linspace(-1, 1, NX, endpoint=False), np.linspace(-1, 1, NY, endpoint=False))
WAVE = np.sin(np.pi * X) + np.cos(np.pi * (X + 2 * Y))
FORMULA = "sin(pi*x)+cos(pi*(x+2*y))"
TIME: dict[str, Any] = {"final_time": 0.5, "nt": 32, "m": 4, "tolerance": 1e-13}
CIRCULANT = pintlab.Flag.LINEAR | pintlab.Flag.SHIFT_INVARIANT


def upwind(t: float, dt: float, u: Array) -> Array:
    """Euler's step for u_t + u_x - u_y / 2 = 0."""
    dy, dx = 2 / u.shape[0], 2 / u.shape[1]
    return np.array(u - dt / dx * (u - np.roll(u, 1, 1)) - dt / 2 / dy * (u - np.roll(u, -1, 0)))


def stepped(u: Array, steps: int = TIME["nt"]) -> Array:
    for _ in range(steps):
        u = upwind(0, TIME["final_time"] / TIME["nt"], u)
    return u


class Square(unittest.TestCase):
    def assert_same(self, actual: Array, desired: Array) -> None:
        self.assertEqual((actual.shape, actual.dtype), (desired.shape, desired.dtype))
        self.assertLess(np.abs(actual - desired).max(), 1e-10)

    def test_each_form_of_initial_keeps_its_shape_on_every_grid(self) -> None:
        system = np.stack([WAVE, X * Y, WAVE**2], axis=-1)
        forms: list[tuple[Array, dict[str, Any]]] = [
            (WAVE, {"nx": NX}), (WAVE + 1j * X, {}), (system, {"components": 3}),
            (system * (1 + 2j), {"components": 3}), (WAVE, {"initial": FORMULA, "nx": NX})]
        asked: list[dict[str, Any]] = [{}, {"space_coarsening": 2}, {"guess": "coarse-grid"}]
        for initial, form in forms:
            for keys in asked:
                with self.subTest(shape=initial.shape, form=form, keys=keys):
                    shapes = set()

                    def step(t: float, dt: float, u: Array) -> Array:
                        shapes.add(u.shape[:2])
                        return upwind(t, dt, u)

                    given: dict[str, Any] = {"initial": initial, **TIME, **form, **keys}
                    run = pintlab.solve(step=step, ny=NY, **given)
                    self.assert_same(run.solution(), stepped(initial))
                    self.assert_same(run.solution(3), stepped(initial, 3))
                    self.assertEqual((NY // 2, NX // 2) in shapes, bool(keys))

    def test_a_step_with_a_fixed_size_keeps_its_grid_for_the_guess(self) -> None:
        run = pintlab.solve(step=lambda t, dt, u: upwind(t, dt, u).reshape(NY, NX), initial=WAVE,
                            ny=NY, guess="coarse-grid", **TIME)
        self.assert_same(run.solution(), stepped(WAVE))

    def test_a_circulant_step_has_the_spectrum_of_its_stencil(self) -> None:
        modes = pintlab.analyze(step=upwind, initial=WAVE, ny=NY, flags=CIRCULANT,
                                coarse="rediscretize", **TIME).modes
        dt = TIME["final_time"] / TIME["nt"]
        symbol = (1 - dt * NX / 2 * (1 - np.exp(-1j * modes["theta"]))
                  - dt * NY / 4 * (1 - np.exp(1j * modes["theta_y"])))
        self.assert_same(modes["abs_lambda"], np.abs(symbol))

    def test_solved_and_loaded_schemes_have_the_shape_of_the_grid(self) -> None:
        keys: dict[str, Any] = {"nx": NX, "ny": NY, "coarse": "rediscretize", **TIME}
        upwind_keys: dict[str, Any] = {"scheme": "euler-u1", "speed_y": -0.5, "initial": FORMULA}
        self.assert_same(pintlab.solve(**keys, **upwind_keys).solution(), stepped(WAVE))
        system_keys: dict[str, Any] = {"scheme": "gray-scott"}
        for scheme, shape in ((upwind_keys, (NY, NX)), (system_keys, (NY, NX, 2))):
            solved = pintlab.solve(**keys, **scheme)
            self.assertEqual(solved.solution().shape, shape)
            typed = [f"{key}={value}" for key, value in {**keys, **scheme}.items()]
            folder = str(scheme["scheme"])
            subprocess.run(["pintlab", "run", *typed, "save=[final, all]", "-o", folder,
                            "--no-plots", "-q"], check=True, stdout=subprocess.DEVNULL)
            final, every = pintlab.load(folder)
            self.assert_same(final.solution(), solved.solution())
            self.assert_same(every.solution(5), solved.solution(5))
            self.assertRaisesRegex(pintlab.InputError, "only the last", final.solution, 5)

    def test_gray_scott_takes_eulers_steps_of_its_equations(self) -> None:
        run = pintlab.solve(scheme="gray-scott", nx=NX, ny=NY, final_time=16, nt=32, m=4,
                            tolerance=1e-13)
        u, v = np.moveaxis(run.solution(0), -1, 0)

        def laplacian(w: Array) -> Array:
            return np.array(sum((np.roll(w, 1, a) - 2 * w + np.roll(w, -1, a)) * (n / 2) ** 2
                                for a, n in enumerate(w.shape)))

        for _ in range(32):
            u, v = (u + (1.6e-4 * laplacian(u) - u * v * v + 0.035 * (1 - u)) / 2,
                    v + (8e-5 * laplacian(v) + u * v * v - 0.095 * v) / 2)
        self.assertGreater(v.max(), 0.1)
        self.assert_same(run.solution(), np.stack([u, v], axis=-1))

    def test_arrays_that_do_not_fit_the_grid_are_refused(self) -> None:
        cases: list[tuple[Array, dict[str, Any], str]] = [
            (WAVE, {"ny": NX}, "12 grid points along y, so ny cannot be 20"),
            (WAVE, {"ny": NY, "nx": NY}, "20 grid points along x, so nx cannot be 12"),
            (WAVE.ravel(), {"ny": NY}, r"the shape \(ny, nx\)"),
            (np.zeros((NY, NX, 2)), {"ny": NY}, "give components=c"),
            (WAVE, {"ny": NY, "components": 3}, r"the shape \(ny, nx, 3\)"),
            (WAVE, {"ny": NY, "flags": pintlab.Flag.OFF_GRID}, "OFF_GRID"),
            (WAVE, {"space_coarsening": 2}, "give ny=12")]
        for initial, keys, words in cases:
            with self.subTest(words), self.assertRaisesRegex(pintlab.InputError, words):
                pintlab.solve(step=upwind, initial=initial, **TIME, **keys)


if __name__ == "__main__":
    unittest.main()

"""The package as a user meets it. binding.sh runs each class, in a scratch folder."""

from __future__ import annotations

import ctypes
import gc
import itertools
import json
import math
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import unittest
import weakref
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.format import write_array
from numpy.typing import ArrayLike, NDArray

import pintlab

Array = NDArray[Any]
SMALL: dict[str, Any] = {"scheme": "heun-u2", "nx": 32, "nt": 64, "m": 4, "threads": 1}
ODE: dict[str, Any] = {"final_time": 5, "nt": 100}


def assert_allclose(actual: Any, desired: Any, rtol: float = 1e-7, atol: float = 0) -> None:
    """NumPy's own checks take two NaNs as equal, and so pass two runs that both went wrong."""
    np.testing.assert_allclose(actual, desired, rtol, atol, equal_nan=False)


def assert_array_equal(actual: ArrayLike, desired: ArrayLike, message: str = "") -> None:
    np.testing.assert_allclose(np.asarray(actual), np.asarray(desired), rtol=0, equal_nan=False,
                               err_msg=message)


def decay(t: float, dt: float, u: Array) -> Array:
    """Backward Euler for u' = -u."""
    return u / (1 + dt)


def command(task: str, folder: str, *keys: str) -> list[pintlab.Run]:
    subprocess.run(["pintlab", task, *keys, "-o", folder, "--no-plots", "-q"], check=True,
                   stdout=subprocess.DEVNULL)
    return pintlab.load(folder)


def typed(keys: dict[str, Any]) -> list[str]:
    return [f"{key}={value}" for key, value in keys.items()]


class Results(unittest.TestCase):
    def test_solve_is_the_command_to_the_bit(self) -> None:
        keys = dict(SMALL, scheme="theta", save="all", label="007")
        keys["option.theta"] = 0.6
        [stored] = command("run", "same", *typed(keys))
        run = pintlab.solve(**keys)
        self.assertGreater(len(run.history), 2)
        assert_array_equal(run.history, stored.history)
        self.assertEqual(list(run.modes), list(stored.modes))
        for name in run.modes:
            assert_array_equal(run.modes[name], stored.modes[name])
        for n in (0, 10, 64, -1, -65):
            assert_array_equal(run.solution(n), stored.solution(n))
        self.assertEqual(["run", *run], list(stored))
        for name in run:
            if not any(timed in name for timed in ("seconds", "speedup", "break_even")):
                self.assertEqual(run[name], stored[name], name)

    def test_analyze_is_the_command(self) -> None:
        [stored] = command("analyze", "analyzed", *typed(SMALL))
        for run in (pintlab.analyze(**SMALL), stored):
            self.assertEqual(run["predicted_iterations"], stored["predicted_iterations"])
            assert_array_equal(run.modes["bound"], stored.modes["bound"])
            assert_allclose(run.modes["theta"], np.arange(17) * 2 * np.pi / 32)
            self.assertEqual(run.history.size, 0)
            self.assertRaises(pintlab.InputError, run.solution)

    def test_errors_and_jumps_are_the_stored_ones(self) -> None:
        keys = ("scheme=heun-u2", "nx=16", "stop=jump", "track_error=true", "threads=1")
        stored, = command("run", "tracked", *keys)
        run = pintlab.solve(scheme="heun-u2", nx=16, stop="jump", track_error=True, threads=1)
        self.assertEqual((run.errors.size, run.jumps.size), (run.history.size,) * 2)
        assert_allclose(run.errors, stored.errors, rtol=0)
        assert_allclose(run.jumps[1:], stored.jumps[1:], rtol=0)
        plain = pintlab.solve(**SMALL)
        self.assertEqual((plain.errors.size, plain.jumps.size), (0, 0))

    def test_cells_have_their_columns_type(self) -> None:
        run = pintlab.solve(**SMALL, label="12", cfl=0.25)
        cells = [run[name] for name in ("nx", "speed", "label", "width", "status", "iterations")]
        self.assertEqual([type(cell) for cell in cells], [int, float, str, type(None), str, int])
        self.assertRaises(KeyError, lambda: run["iteration"])
        self.assertIn("status='converged'", repr(run))

    def test_python_values_become_keys(self) -> None:
        run = pintlab.solve(
            scheme="custom", tableau={"a": np.zeros((1, 1)), "b": ["min(1, 2)"]},
            stencil={np.int64(-1): -1, 0: 1.0}, nx=np.int32(16), nt="2*nx", cfl=np.float64(1),
            m=[(4, 2)], levels=3, time_periodic=False, seed=None, coarse="ideal", threads=1)
        self.assertEqual((run["nt"], run["m"], run["seed"]), (32, "[4, 2]", 0))
        # At cfl 1, upwind Euler shifts by one point.
        assert_allclose(run.solution(3), np.roll(run.solution(0), 3), atol=1e-14)
        theta = pintlab.analyze(scheme="theta", nx=8, option={"theta": 0.6})
        self.assertEqual(theta["option.theta"], 0.6)

    def test_load_gives_a_sweep_in_order(self) -> None:
        runs = command("run", "sweep", "scheme=heun-u2", "nx=[8, 16]", "save=final", "threads=1")
        self.assertEqual([run.solution().shape for run in runs], [(8,), (16,)])
        self.assertRaisesRegex(pintlab.InputError, "save: all", runs[0].solution, 3)
        self.assertRaisesRegex(pintlab.InputError, "no results.csv", pintlab.load, "nowhere")
        table = Path("sweep/results.csv")
        table.write_bytes(table.read_bytes()[:-40])
        self.assertRaisesRegex(pintlab.InputError, "cut short", pintlab.load, "sweep")

    def test_load_gives_text_as_it_was_typed(self) -> None:
        labels = ["=a", "+a", "@a", " -a", "-1", "'-1", "''=a", "'a'"]
        runs = command("run", "typed", "scheme=euler-u1", "nx=4", "source=-sin(t)",
                       f"label={json.dumps(labels)}")
        self.assertEqual([run["label"] for run in runs], labels)
        self.assertEqual(runs[0]["source"], "-sin(t)")

    def test_errors_have_pintlabs_message(self) -> None:
        mistakes: list[tuple[dict[str, Any], str]] = [
            ({"relaxtion": "F"}, "did you mean 'relaxation'"),
            ({"m": 1}, "m must be at least 2"),
            ({"nx": [8, 16]}, "a sweep of 2 runs"),
            ({"initial": np.ones(32)}, "go with step"),
            ({"initial": math.sin}, "only step may be a function"),
            ({"components": 2}, "go with step"),
            ({"time_map": np.linspace(0, 1, 65)}, "time_map cannot be an array.*formula in s"),
            ({"speed": [1, 2]}, "speed cannot be an array"),
            ({"option": "theta"}, "must be a dictionary"),
            ({"label": "a\0b"}, "zero byte"),
            ({"step": decay}, "either scheme or step"),
        ]
        for keys, words in mistakes:
            self.assertRaisesRegex(pintlab.InputError, words, pintlab.solve, **{**SMALL, **keys})
        self.assertRaisesRegex(pintlab.RunError, "of memory", pintlab.solve,
                               **{**SMALL, "nx": 1024, "nt": 2**40, "coarse": "rediscretize"})
        self.assertRaisesRegex(pintlab.InputError, "nt = 64", pintlab.solve(**SMALL).solution, 65)


class Steps(unittest.TestCase):
    def test_a_step_gives_its_closed_form(self) -> None:
        run = pintlab.solve(step=decay, initial=np.ones(3), **ODE)
        self.assertEqual(run["status"], "converged")
        for n in (0, 7, 100):
            assert_allclose(run.solution(n), np.full(3, 1.05**-n), atol=1e-8)

    def test_a_step_gets_its_time(self) -> None:
        run = pintlab.solve(step=lambda t, dt, u: u + dt * (2 * t + dt), initial=1, **ODE)
        assert_allclose(run.solution(), 1 + 5**2)

    def test_states_have_the_form_of_initial(self) -> None:
        initial = np.asfortranarray(np.arange(6).reshape(2, 3) + 1j)

        def turn(t: float, dt: float, u: Array) -> Array:
            u /= 1 + dt * (1 - 2j)  # on its own copy
            return u

        run = pintlab.solve(step=turn, initial=initial, **ODE)
        assert_allclose(run.solution(9), initial / (1.05 - 0.1j)**9, atol=1e-8)
        run = pintlab.solve(step=decay, initial="x", nx=4, **ODE)
        assert_array_equal(run.solution(0), [-1, -0.5, 0, 0.5])

    def test_threads_change_no_bit(self) -> None:
        one, three = (pintlab.solve(step=decay, initial=np.ones(3), threads=threads, **ODE)
                      for threads in (1, 3))
        assert_array_equal(one.history, three.history)

    def test_flags_open_the_fourier_analysis(self) -> None:
        def upwind(t: float, dt: float, u: Array) -> Array:
            return np.asarray(u + np.roll(u, 1)) / 2

        run = pintlab.analyze(step=upwind, nx=16, final_time=1,
                              flags=pintlab.Flag.LINEAR | pintlab.Flag.SHIFT_INVARIANT)
        assert_allclose(run.modes["abs_lambda"], np.cos(run.modes["theta"] / 2), atol=1e-14)

    def test_an_exception_comes_back_as_itself(self) -> None:
        problem = ZeroDivisionError("mine")

        def step(t: float, dt: float, u: Array) -> Array:
            if t > 4:
                raise problem
            return u

        for threads in (1, 3):
            with self.assertRaises(ZeroDivisionError) as caught:
                pintlab.solve(step=step, initial=[1], threads=threads, **ODE)
            self.assertIs(caught.exception, problem)

    def test_mistakes_are_named(self) -> None:
        mistakes: list[tuple[dict[str, Any], str]] = [
            ({"step": lambda t, dt, u: None}, "returned None"),
            ({"step": lambda t, dt, u: u[0]}, r"shape \(\) for a state of the shape \(2,\)"),
            ({"step": lambda t, dt, u: 1j * u}, "complex only if initial is"),
            ({"step": "heun-u2"}, "must be a function"),
            ({"initial": []}, "at least one number"),
            ({"nx": 3}, "nx cannot be 3"),
            ({"initial": np.ma.log([1, -1])}, "initial is a masked array"),
            ({"step": lambda t, dt, u: np.ma.log(-u)}, "returned a masked array"),
            ({"initial_file": "u.npy"}, "would replace the values of initial"),
            ({"components": 2}, r"shape \(nx, 2\), not \(2,\)"),
            ({"components": "two"}, "whole number"),
            ({"components": 1, "initial": "x"}, "need an array"),
        ]
        for keys, words in mistakes:
            self.assertRaisesRegex(pintlab.InputError, words, pintlab.solve,
                                   **{"step": decay, "initial": [1, 2], **ODE, **keys})

    def test_a_run_keeps_its_step_until_it_goes(self) -> None:
        gone = []

        class Decay:
            def __call__(self, t: float, dt: float, u: Array) -> Array:
                return decay(t, dt, u)

            def __del__(self) -> None:
                gone.append(True)

        run = pintlab.solve(step=Decay(), initial=[1], **ODE)
        gc.collect()
        assert_allclose(run.solution(1), 1 / 1.05)
        del run
        gc.collect()
        self.assertTrue(gone)

    def test_an_object_that_keeps_its_own_run_is_freed(self) -> None:
        class Model:
            def __init__(self) -> None:
                self.run = pintlab.solve(step=self.step, initial=[1], **ODE)

            def step(self, t: float, dt: float, u: Array) -> Array:
                return decay(t, dt, u)

        model = weakref.ref(Model())
        gc.collect()
        self.assertIsNone(model())

    def test_each_value_of_a_short_vector_is_judged_by_its_own_size(self) -> None:
        run = pintlab.solve(step=lambda t, dt, u: u / [1 + 0.01 * dt, 1 + dt], initial=[1e5, 1e-9],
                            final_time=1, nt=1024, m=8)
        is_right = math.isclose(run.solution()[1], 1e-9 * (1 + 1 / 1024)**-1024, rel_tol=1e-3)
        self.assertEqual(run["caveat"], None if is_right else "inaccurate")

    def test_zeros_give_the_form_of_a_saved_state(self) -> None:
        np.save("u.npy", np.arange(6.0))
        run = pintlab.solve(step=decay, initial=np.zeros((2, 3)), initial_file="u.npy", **ODE)
        assert_allclose(run.solution(1), np.arange(6).reshape(2, 3) / 1.05)

    def test_single_precision_is_named_and_ends_at_its_rounding(self) -> None:
        keys: dict[str, Any] = {"final_time": 5, "nt": 1024, "m": 8}
        for dtype, initial in [("float32", np.linspace(1, 2, 40)), ("complex64", np.full(3, 1j))]:
            def narrow(t: float, dt: float, u: Array) -> Array:
                return decay(t, dt, u).astype(dtype)

            run = pintlab.solve(step=narrow, initial=initial, **keys)
            self.assertEqual((run["status"], run["caveat"]), ("converged", "rounding"))
            self.assertRegex(str(run["message"]), f"^The step returns {dtype}.* float64.$")
            self.assertLessEqual(len(run.history), 10)
            assert_allclose(run.solution(), initial * (1 + 5 / 1024)**-1024, rtol=1e-5)
            loose = pintlab.solve(step=narrow, initial=initial, tolerance=1e-4, **keys)
            self.assertEqual((loose["caveat"], loose["message"]), (None, None))
            short = pintlab.solve(step=narrow, initial=initial, max_iterations=1, **keys)
            self.assertRegex(str(short["message"]), f"^The step returns {dtype}.*No convergence")


def burgers(dt: float, dx: float, u: Array) -> Array:
    """Lax-Friedrichs along the first axis."""
    left, right = np.roll(u, 1, axis=0), np.roll(u, -1, axis=0)
    return np.asarray((left + right) / 2 - dt / dx * (right**2 - left**2) / 4)


def stepped(step: Callable[[float, float, Array], Array], initial: Array, final_time: float,
            nt: int) -> Array:
    for n in range(nt):
        initial = step(n * final_time / nt, final_time / nt, initial)
    return initial


class Grids(unittest.TestCase):
    bump = np.sin(np.pi * np.linspace(-1, 1, 32, endpoint=False))**4

    def shapes_seen(self, step: Callable[[float, float, Array], Array], initial: Array,
                    **keys: Any) -> set[tuple[int, ...]]:
        """Solves to the end of sequential stepping, and gives the shapes that took many steps."""
        seen: Counter[tuple[int, ...]] = Counter()

        def watched(t: float, dt: float, u: Array) -> Array:
            seen[u.shape] += 1
            return step(t, dt, u)

        run = pintlab.solve(step=watched, initial=initial, **keys)
        self.assertEqual(run["status"], "converged")
        self.assertGreater(len(run.history), 1)
        assert_allclose(run.solution(), stepped(step, initial, keys["final_time"], keys["nt"]),
                        atol=1e-7)
        return {shape for shape, count in seen.items() if count > 2}

    def test_the_coarse_grid_guess_halves_a_grid_only_if_the_step_follows_it(self) -> None:
        matrix = np.diag(np.linspace(1, 2, 32))
        cases: list[tuple[Any, Array, dict[str, Any], tuple[int, ...]]] = [
            (lambda t, dt, u: burgers(dt, 2 / len(u), u), self.bump, {}, (16,)),
            (lambda t, dt, u: burgers(dt, 2 / len(u), u), self.bump[:, None], {}, (16, 1)),
            (lambda t, dt, u: burgers(dt, 2 / len(u), u), self.bump * (1 + 0.1j), {}, (16,)),
            (lambda t, dt, u: burgers(dt, 2 / len(u), u), np.outer(self.bump, [1, 0.5, -1]),
             {"components": 3}, (16, 3)),
            (lambda t, dt, u: burgers(dt, 2 / 32, u), self.bump, {}, (32,)),
            (lambda t, dt, u: u - dt * matrix @ u**2, self.bump, {}, (32,)),
            (lambda t, dt, u: u + dt * np.array([u[1], -np.sin(u[0])]), np.ones(2), {}, (2,)),
            (lambda t, dt, u: u - dt * u @ u, np.eye(3), {}, (3, 3))]
        for step, initial, keys, coarse in cases:
            seen = self.shapes_seen(step, initial, final_time=1, nt=48, m=4, coarse="newton",
                                    guess="coarse-grid", **keys)
            self.assertEqual(seen, {initial.shape, coarse})

    def test_the_coarse_grid_guess_is_advised_only_where_it_works(self) -> None:
        keys: dict[str, Any] = {"initial": self.bump, "final_time": 10, "nt": 200, "m": 8}
        cases: list[tuple[Any, bool]] = [
            (lambda t, dt, u: burgers(dt, 2 / len(u), u), True),
            (lambda t, dt, u: burgers(dt, 0.2, u), True),
            (lambda t, dt, u: u - dt / 0.0625 * (u - np.roll(u, 1)), False)]  # CFL 0.8, fixed dx
        for step, works in cases:
            with np.errstate(all="ignore"):
                message = str(pintlab.solve(step=step, **keys)["message"])
                advised = pintlab.solve(step=step, coarse="newton", guess="coarse-grid", **keys)
            self.assertIn("Try ", message)
            self.assertEqual("guess: coarse-grid" in message, works, message)
            self.assertEqual(advised["status"], "converged")
            self.assertEqual(advised["iterations"] in range(1, 9), works)
            self.assertEqual("on the run's own grid" in str(advised["message"]), not works)

    def test_space_coarsening_keeps_the_components_apart(self) -> None:
        def constant(t: float, dt: float, u: Array) -> Array:
            return u

        keys: dict[str, Any] = {"final_time": 1, "nt": 16, "m": 4, "space_coarsening": 2}
        for initial, components in [(np.full(8, 1 + 0j), None), (np.tile([1, 0, 5], (8, 1)), 3),
                                    (np.tile([1j, 2], (8, 1)), 2)]:
            # The coarse grid holds a constant exactly, so the nested guess is the solution.
            run = pintlab.solve(step=constant, initial=initial, components=components,
                                guess="nested", max_iterations=0, **keys)
            self.assertEqual((run["nx"], run.history[0]), (8, 0))
            assert_array_equal(run.solution(), initial)
            self.assertEqual(self.shapes_seen(decay, initial, components=components, **keys),
                             {initial.shape, initial[::2].shape})

    def test_a_complex_line_has_two_components(self) -> None:
        keys: dict[str, Any] = {
            "step": lambda t, dt, u: np.exp(1j * dt) * (u + np.roll(u, 1)) / 2, "final_time": 1,
            "initial": self.bump + 0j, "nt": 128, "m": 4,
            "flags": pintlab.Flag.LINEAR | pintlab.Flag.SHIFT_INVARIANT}
        self.assertRaisesRegex(pintlab.InputError, "has 2 components", pintlab.analyze, **keys)
        run = pintlab.solve(coarse="auto", **keys)
        self.assertEqual((run["status"], run["caveat"], run["nx"]), ("converged", None, 32))
        assert_allclose(run.solution(), stepped(keys["step"], keys["initial"], 1, 128), atol=1e-8)

    def test_nx_and_the_default_nt_may_count_the_real_numbers(self) -> None:
        for initial in (np.ones(20, complex), np.ones((5, 8))):
            for count in (40, None):
                run = pintlab.solve(step=decay, initial=initial, final_time=1, nx=count, nt=count)
                assert_allclose(run.solution(), initial * (1 + 1 / 40)**-40, rtol=1e-8)

    def test_what_needs_the_grid_is_refused_off_it(self) -> None:
        linear, off_grid = pintlab.Flag.LINEAR, pintlab.Flag.OFF_GRID
        needs: list[tuple[dict[str, Any], pintlab.Flag, str]] = [
            ({"space_coarsening": [[2, 1]], "levels": 3}, linear, "space_coarsening"),
            ({"coarse": "auto"}, linear, "coarse='auto'"),
            ({}, linear | pintlab.Flag.SHIFT_INVARIANT, "SHIFT_INVARIANT")]
        for keys, flags, name in needs:
            states: list[tuple[dict[str, Any], str]] = [
                ({"initial": np.ones((8, 4)), "flags": flags}, "components=4"),
                ({"initial": np.ones(8, complex), "flags": flags, "nx": 16}, "nx=8"),
                ({"initial": np.ones(32), "flags": flags | off_grid}, "OFF_GRID")]
            for state, cure in states:
                self.assertRaisesRegex(pintlab.InputError, f"{name} needs .* grid.*{cure}",
                                       pintlab.solve, step=decay, **state, **keys, **ODE)
            run = pintlab.solve(step=decay, initial=np.ones(8), flags=flags, **keys, **ODE)
            assert_allclose(run.solution(), 1.05**-100, atol=1e-6)
        self.assertRaisesRegex(pintlab.InputError, "not on the grid", pintlab.solve, step=decay,
                               initial=np.ones((16, 16)), coarse="newton", **ODE)


class Files(unittest.TestCase):
    def test_a_run_cut_in_two_ends_on_the_whole_runs_state(self) -> None:
        cases: list[dict[str, Any]] = [
            {"scheme": "ssprk3-u3", "speed": "1+sin(pi*x+t)/2", "source": "cos(3*t)"},
            {"scheme": "sdirk3-u3", "boundary": "inflow", "inflow": "sin(3*t)"},
            {"scheme": "heat", "diffusion": 0.1}]
        for i, case in enumerate(cases):
            keys: dict[str, Any] = {**case, "nx": 16, "m": 4, "tolerance": 1e-14}
            first, = command("run", f"half{i}", *typed(keys), "nt=16", "final_time=0.5", "save=all")
            saved = Path(f"half{i}", "runs", str(first["run"]), "solution.npy")
            second = pintlab.solve(**keys, nt=16, start_time=0.5, final_time=1, initial_file=saved)
            whole = pintlab.solve(**keys, nt=32, final_time=1)
            assert_allclose(second.solution(), whole.solution(), rtol=0, atol=1e-12)
            self.assertIsNone(second["error_vs_exact"])

    def test_every_layout_is_read(self) -> None:
        states = np.arange(30.0).reshape(5, 6) / 32
        for dtype, order, version in [("<f8", "C", 1), (">f8", "F", 2), ("<f4", "F", 3),
                                      (">f4", "C", 1)]:
            with open("u.npy", "wb") as file:
                stored = np.array(states, dtype, order="F" if order == "F" else "C")
                write_array(file, stored, (version, 0))  # type: ignore[no-untyped-call]
            run = pintlab.solve(scheme="euler-u1", nx=6, nt=4, initial_file="u.npy", guess="file",
                                guess_file="u.npy", max_iterations=0)
            assert_array_equal([run.solution(n) for n in (0, 2, 4)], states[[4, 2, 4]])

    def test_a_header_is_read_as_numpy_reads_it(self) -> None:
        values = np.arange(4) / 8
        types = [order + code for order in ("", *"<>=|") for code in ("f8", "d", "f4", "f")]
        types += ["float64", "double", "float", "float32", "single"]
        shapes = ["( 4, )", "(4 ,)", "(\n\t1,\n\t4\n)", "(1L, 4L)"]
        for dtype, shape in zip(types, itertools.cycle(shapes)):
            header = f'{{"shape" :\t{shape}, "fortran_order": False, "descr":\n"{dtype}"}}\n'
            Path("u.npy").write_bytes(b"\x93NUMPY\1\0" + bytes([len(header), 0]) + header.encode()
                                      + values.astype(dtype).tobytes())
            assert_array_equal(np.load("u.npy").ravel(), values)
            run = pintlab.solve(scheme="euler-u1", nx=4, levels=1, initial_file="u.npy")
            assert_array_equal(run.solution(0), values, dtype)

    def test_a_saved_solution_is_a_guess_with_no_residual(self) -> None:
        keys: dict[str, Any] = {"scheme": "burgers", "nx": 16, "nt": 21, "time_map": "s^2"}
        run = pintlab.solve(**keys, levels=1)
        np.save("all.npy", [run.solution(n) for n in range(22)])
        again = pintlab.solve(**keys, m=4, guess="file", guess_file="all.npy")
        assert_array_equal(again.history, [0])

    def test_a_wrong_file_is_refused_by_name(self) -> None:
        wrong: list[tuple[str, Any, str]] = [
            ("initial_file", np.ones(5), "states of 5 values, and this run of 4"),
            ("initial_file", np.ones((2, 2, 4)), "the shape (2, 2, 4)"),
            ("initial_file", np.ones((0, 4)), "the shape (0, 4)"),
            ("initial_file", np.float64(1), "the shape ()"),
            ("initial_file", np.ones(4, "<i8"), "the type '<i8'"),
            ("initial_file", np.ones(4, "<c16"), "the type '<c16'"),
            ("initial_file", np.ones(4, "<f2"), "the type '<f2'"),
            ("initial_file", np.array([0, 1, np.nan, 0]), "value 2 of state 0 is NaN"),
            ("guess_file", np.ones(4), "has 1 state of 4 values"),
            ("guess_file", np.ones((4, 9)), "needs nt + 1 = 9 of 4")]

        def refuse(key: str, words: str) -> None:
            keys: dict[str, Any] = {key: "u.npy", "guess": "file" if key == "guess_file" else None}
            with self.assertRaisesRegex(pintlab.InputError, f"{key}.*u.npy.*{re.escape(words)}"):
                pintlab.solve(scheme="euler-u1", nx=4, nt=8, **keys)

        for key, array, words in wrong:
            np.save("u.npy", array)
            refuse(key, words)
        whole = Path("u.npy").read_bytes()
        for size, words in [(0, "not a .npy file"), (9, "cut short"), (60, "cut short"),
                            (len(whole) - 1, "cut short")]:
            Path("u.npy").write_bytes(whole[:size])
            refuse("initial_file", words)
        with open("u.npy", "wb") as file:
            np.save(file, np.zeros(4))
            np.save(file, np.ones(4))
        for key in ("initial_file", "guess_file"):
            refuse(key, "several arrays")

    def test_the_contents_count_in_the_id_and_the_name_does_not(self) -> None:
        ids = []
        for name, value in [("a.npy", 1.0), ("b.npy", 1.0), ("a.npy", 2.0)]:
            np.save(name, np.full(4, value))
            run, = command("run", "ids", "scheme=euler-u1", "nx=4", f"initial_file={name}")
            ids.append(run["run"])
        self.assertEqual([ids[0] == ids[1], ids[0] == ids[2]], [True, False])
        self.assertIn(os.path.realpath("a.npy"), Path("ids/resolved.yaml").read_text())

    def test_a_step_takes_uneven_steps_from_a_start(self) -> None:
        run = pintlab.solve(step=lambda t, dt, u: u + t * dt, initial=0.0, start_time=1,
                            final_time=3, nt=10, time_map="s^2", levels=1)
        times = 1 + 2 * np.linspace(0, 1, 11) ** 2
        assert_allclose(run.solution(), times[:-1] @ np.diff(times), rtol=1e-14)


def solve_on_two_threads(seed: int) -> pintlab.Run:
    return pintlab.solve(scheme="heun-u2", nx=256, nt=1024, m=4, threads=2, seed=seed)


class Host(unittest.TestCase):
    def interrupted(self, **keys: Any) -> None:
        """A solve of 10^9 cycles, which only the signal ends."""
        hook = sys.unraisablehook
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            pintlab.solve(**keys, tolerance=0, max_iterations=10**9)
        self.assertIs(sys.unraisablehook, hook)

    def test_ctrl_c_stops_a_scheme(self) -> None:
        # With next to no Psi, a cycle reduces the error only as the reaction does.
        Path("psi.yaml").write_text("explicit: {0: 1e-9}")
        self.interrupted(**SMALL, time_periodic=True, reaction=1e-7, coarse="file",
                         coarse_file=Path("psi.yaml"))

    def test_ctrl_c_stops_a_step(self) -> None:
        noise = np.random.default_rng(0)
        self.interrupted(step=lambda t, dt, u: noise.random(1), initial=[1], **ODE)

    def test_workers_solve_after_their_parent(self) -> None:
        here = [solve_on_two_threads(seed) for seed in range(2)]
        for method in ("fork", "spawn"):
            with multiprocessing.get_context(method).Pool(2) as pool:
                for ours, theirs in zip(here, pool.map(solve_on_two_threads, range(2))):
                    assert_array_equal(ours.history, theirs.history)
                    assert_array_equal(ours.solution(), theirs.solution())
                self.assertRaisesRegex(pintlab.InputError, "'scheme' is missing", pool.apply,
                                       pintlab.solve)

    def test_a_pickled_run_has_its_last_state(self) -> None:
        run = pickle.loads(pickle.dumps(pintlab.solve(step=lambda t, dt, u: u, initial=2, **ODE)))
        assert_allclose(run.solution(), 2)
        self.assertRaisesRegex(pintlab.InputError, "only its last state", run.solution, 1)

    def test_threads_solve_side_by_side(self) -> None:
        with ThreadPoolExecutor(3) as pool:
            for run in pool.map(lambda _: pintlab.solve(**SMALL), range(3)):
                assert_array_equal(run.history, pintlab.solve(**SMALL).history)

    def test_numpys_threads_are_left_alone(self) -> None:
        pintlab.version()  # loads the library, and with it OpenMP
        mapped = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
        libraries = [ctypes.CDLL(path) for path in mapped if re.search(r"lib\w*(blas|omp)", path)]
        getters = [getattr(library, name) for library in libraries
                   for name in ("openblas_get_num_threads", "omp_get_max_threads")
                   if hasattr(library, name)]
        before = [get() for get in getters]
        self.assertTrue(before)
        pintlab.solve(scheme="heun-u2", nx=32, coarse="linear-fit", threads=3)
        self.assertEqual([get() for get in getters], before)


if __name__ == "__main__":
    unittest.main()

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
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib.format import write_array
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray

import pintlab

Array = NDArray[Any]
SMALL: dict[str, Any] = {"scheme": "heun-u2", "nx": 32, "nt": 64, "m": 4, "threads": 1}
ODE: dict[str, Any] = {"final_time": 5, "nt": 100}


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
        assert_allclose(run.jumps, stored.jumps, rtol=0)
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

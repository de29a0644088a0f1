"""How long work gets on with Python: its lock, its signals, progress, and the command."""

import json
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from conftest import SINK

import eigendrift as ed

# This would take days, so a test with it ends only if the work is stopped.
ENDLESS = {"choices": {"forward_paths": 10**9, "forward_gap": 1000}}
on_unix = pytest.mark.skipif(os.name != "posix", reason="it needs signals or a shell")


def python(*words, **options):
    return subprocess.run(
        [sys.executable, *words], capture_output=True, encoding="utf-8", timeout=300, **options
    )


def test_a_listener_hears_the_five_steps_in_order(sink):
    heard = []
    run = ed.run(SINK, effort="quick", progress=lambda *news: heard.append(news))
    assert list(dict.fromkeys(task[:6] for task, _ in heard)) == [f"Step {number}" for number in range(1, 6)]
    assert all(0 <= fraction <= 1 for _, fraction in heard) and run.digest == sink.digest


def test_a_bar_is_shown_on_request_and_cleared(capsys):
    ed.run(SINK, effort="quick")
    assert capsys.readouterr().err == ""
    ed.run(SINK, effort="quick", progress=True)
    shown = capsys.readouterr().err
    assert "Step 5 of 5" in shown and shown.split("\r")[-2].isspace()


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work():
    is_simulating = threading.Event()

    def interrupt():
        is_simulating.wait()
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            ed.run(SINK, **ENDLESS, progress=lambda task, _: "Step 2" in task and is_simulating.set())
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_listeners_exception_stops_a_sweep():
    with pytest.raises(ZeroDivisionError):
        ed.sweep(SINK, "k", [0.2, 0.3], **ENDLESS, progress=lambda *_: 1 / 0)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_a_forked_process_can_compute(sink):
    script = f"""
import os, eigendrift as ed
ed.run({SINK!r}, effort="quick").p0([[0, 0]] * 9000)
if os.fork() == 0:
    print(ed.run({SINK!r}, effort="quick").digest)
else:
    os.wait()
"""
    assert python("-c", script).stdout.strip() == sink.digest


def test_the_package_is_the_command_too(sink):
    Path("sink.sde").write_text(SINK)
    assert python("-m", "eigendrift", "run", "sink.sde", "--effort", "quick", "--out", "a").returncode == 0
    assert ed.load("a").digest == sink.digest
    assert python("-m", "eigendrift", "--version").stdout == f"eigendrift {ed.__version__}\n"
    assert python("-m", "eigendrift", "run", "nothing", "--out", "a").returncode == 2


@on_unix
def test_ctrl_c_ends_the_command():
    words = (
        "-m eigendrift run spiral-sink --out a --choose forward_paths=1e9 --choose forward_gap=1000".split()
    )
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen([sys.executable, *words], stderr=subprocess.PIPE, preexec_fn=restore) as child:
        assert any(b"Step 2" in line for line in child.stderr)
        child.send_signal(signal.SIGINT)
        assert child.wait() == -signal.SIGINT


@on_unix
def test_the_commands_slurm_jobs_start_it_by_way_of_python():
    Path("sbatch").write_text("#!/bin/sh\n[ -e 1.sh ] && job=2 || job=1\n/bin/cat > $job.sh\necho $job\n")
    Path("sbatch").chmod(0o755)
    words = "-m eigendrift sweep spiral-sink --over k=0.5:0.5:1 --effort quick --out a --slurm".split()
    assert python(*words, env={**os.environ, "PATH": os.getcwd()}).returncode == 0
    for job in "1.sh", "2.sh":
        subprocess.run(["/bin/sh", job], env={**os.environ, "SLURM_ARRAY_TASK_ID": "0"}, check=True)
    [point] = json.loads(Path("a/sweep.json").read_text())["points"]
    assert point["modes"][0]["eigenvalue"]["re"] == pytest.approx(-0.5, abs=0.01)


def test_only_plot_needs_matplotlib(sink):
    sink.save("a.eigendrift")
    script = (
        "import sys; sys.modules['matplotlib'] = None; import eigendrift as ed; run = ed.load('a.eigendrift')"
    )
    done = python("-c", script + "; print(len(run._repr_html_())); run.plot()")
    assert int(done.stdout) > 1000 and "pip install matplotlib" in done.stderr


def test_the_stub_describes_the_compiled_module():
    done = python("-m", "mypy.stubtest", "eigendrift._native")
    assert done.returncode == 0, done.stdout

"""The package in a real Jupyter kernel."""

import sys

import pytest

jupyter = pytest.importorskip("jupyter_client.manager")
pytest.importorskip("ipykernel")

SETUP = """
%matplotlib inline
import numpy as np, sgnb
sgnb._jobs.BAR_DELAY = 0
grid = sgnb.Grid(x=(-20, 20), h=0.1)
kink = lambda x: 4 * np.arctan(np.exp(x))
"""


@pytest.fixture(scope="module")
def cell(tmp_path_factory):
    """Runs one, and gives the contents of its messages by their kind."""
    folder = tmp_path_factory.mktemp("kernel")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IPYTHONDIR", str(folder))
        manager = jupyter.KernelManager(
            transport="ipc", connection_file=str(folder / "kernel.json")
        )
        manager.kernel_spec.argv[0] = sys.executable
        manager.start_kernel()
    client = manager.client()
    client.start_channels()

    def run(code, *, interrupt=False):
        found = {}

        def note(message):
            found.setdefault(message["msg_type"], []).append(message["content"])
            if interrupt and message["msg_type"] == "stream" and len(found["stream"]) == 1:
                manager.interrupt_kernel()

        client.execute_interactive(code, output_hook=note, timeout=300, stop_on_error=False)
        return found

    try:
        client.wait_for_ready(timeout=300)
        assert "error" not in run(SETUP)
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def text_of(found):
    assert "error" not in found, found["error"][0]["evalue"]
    return "".join(part["text"] for part in found["stream"] if part["name"] == "stdout").strip()


def test_a_bar_and_a_plot_are_shown(cell):
    found = cell(
        "run = sgnb.solve(grid, kink, t_end=3e3)\nrun.plot()\nprint(run.energy[-1].round(5))"
    )
    assert text_of(found) == "8.0"
    states = [part["data"].get("state", {}) for part in found.get("comm_msg", ())]
    assert "solve" in str([states, found["stream"]])
    assert all(state.get("bar_style") != "danger" for state in states)
    assert any("image/png" in part["data"] for part in found["display_data"])


def test_a_sweep_takes_a_cells_function_and_a_warning_shows(cell):
    assert (
        text_of(cell("print(sgnb.sweep(lambda a: round(grid.integrate(a)), [1, 2], workers=2))"))
        == "[40, 80]"
    )
    found = cell("sgnb.solve(grid.replace(h=1.5), kink, t_end=5)")
    assert "ResolutionWarning" in "".join(part["text"] for part in found["stream"])


def test_an_interrupt_leaves_the_stepper_usable(cell):
    code = "s = sgnb.Stepper(grid, kink)\nprint('off', flush=True)\ns.mean_voltage(1e7)"
    assert cell(code, interrupt=True)["error"][0]["ename"] == "KeyboardInterrupt"
    assert text_of(cell("s.step()\nprint(s.t < 1e7, round(s.energy, 4))")) == "True 8.0"

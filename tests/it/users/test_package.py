"""Cores, entries, pickles and long calls from Python. python.rs runs this in an empty folder."""

import copy
import doctest
import inspect
import json
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
import typing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import polargen
import pytest
from polargen import Core, Model

TABLE = {
    "n": 128,
    "list": 2,
    "budget": 20,
    "rntis": 2,
    "entry": [{"k": 40}, {}, {"n": 32, "k": 9, "crc": 0x43}, {"nr": "downlink", "a": 20, "e": 108}],
}
TABLE_OPTIONS = (
    "--n 128 --list 2 --budget 20 --rntis 2 "
    "--entry k=40 --entry empty --entry n=32,k=9,crc=0x43 --entry nr=downlink,a=20,e=108"
)
pytestmark = pytest.mark.filterwarnings("ignore:.*noise")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def printed(args):
    return subprocess.check_output([os.environ["POLARGEN"], *args.split()], text=True)


def command(args):
    return [json.loads(line) for line in printed(f"{args} --json").splitlines()]


def noisy(model, frames, sigma=0.9):
    random = np.random.default_rng(1)
    code = model.encode(random.integers(0, 2, (frames, model.payload_bits)))
    return 2 * random.normal(1.0 - 2.0 * code, sigma) / sigma**2


def assert_decodes_as(model, options, **keywords):
    np.save("llrs.npy", llrs := noisy(model, 70))
    wanted = pd.DataFrame(command(f"decode {options} llrs.npy"))
    frames = pd.DataFrame(model.decode(llrs, **keywords).records())
    frames["payload"] = ["".join(map(str, bits)) for bits in frames["payload"]]
    columns = ["payload", "ok", "graph", "iterations", "cycles"]
    assert frames[columns].equals(wanted[columns])
    assert frames["ok"].any()


def test_generation_equals_the_command_line(capfd):
    (wanted,) = command(f"{TABLE_OPTIONS} --out wanted")
    count = capfd.readouterr().err.count("warning: ")
    with pytest.warns(UserWarning, match="noise") as warnings:
        core = polargen.generate(Path("core"), **TABLE)
    assert [warning.filename for warning in warnings] == [__file__] * count
    subprocess.run(["diff", "-r", "core", "wanted"], check=True)
    assert (core.name, core.estimate) == (wanted["top"], wanted["estimate"])
    assert core.estimate.keys() == typing.get_type_hints(polargen.Estimate).keys()
    assert core.entries == [0, 2, 3]
    assert Path("core/rtl/polar_bpl.v").read_text() in core.verilog()
    ports = pd.DataFrame(core.ports).set_index("name")
    assert ports.loc["s_axis_tuser"].tolist() == [True, 48]
    assert [tuple(field.values()) for field in core.user_fields] == [
        ("tag", 0, 8),
        ("entry", 8, 8),
        ("rnti", 16, 32),
    ]


def test_each_entry_decodes_as_on_the_command_line():
    core = polargen.generate("core", **TABLE)
    config = "--config core/polargen.toml"
    for index in core.entries:
        assert_decodes_as(core.model(index), f"{config} --index {index}")
    assert_decodes_as(Model("core", index=2), f"{config} --index 2 --asked-budget 2", budget=2)
    assert_decodes_as(core.model(k=50, crc="crc8"), f"{config} --k 50 --crc crc8")
    downlink = core.model(3).with_rntis([7, 9])
    assert_decodes_as(downlink, f"{config} --index 3 --rnti 7 --other-rntis 9")
    sent = downlink.with_rntis([9]).encode(np.ones(20))
    assert downlink.decode(4.0 - 8.0 * sent).rnti == 9


@pytest.mark.parametrize("engine", ["bpl", "sc,scl"])
def test_threads_and_layouts_change_no_result(engine):
    model = Model(n=64, k=24, engine=engine)
    llrs, single = noisy(model, 300), copy.copy(model)
    wanted = [single.decode(frame).records()[0] for frame in llrs]
    unaligned = np.frombuffer(b"\0" + llrs.tobytes(), offset=1).reshape(llrs.shape)
    for threads, given in [
        (1, llrs.astype(np.float32)),
        (3, llrs.reshape(3, 100, 64)),
        (None, llrs.astype(">f8")),
        (2, unaligned),
    ]:
        assert copy.copy(model).decode(given, threads=threads).records() == wanted
    with ThreadPoolExecutor(3) as pool:
        for result in pool.map(model.decode, [llrs] * 6):
            assert result.payload.tolist() == [frame["payload"] for frame in wanted]


def test_a_pickled_model_needs_no_file_and_works_in_another_process():
    Path("frozen.txt").write_text("0 1 2 4")
    core = pickle.loads(pickle.dumps(Core(**TABLE)))
    models = [
        Model(n=8, crc="none", frozen=Path("frozen.txt")),
        Model(nr_receiver=True, nr="bch", cell_id=7, l_max=4, ssb_index=1),
        Model(nr="downlink", a=20, e=108, list=2, rntis=2, scrambling_id=3).with_rntis([5, 6]),
        core.model(2),
        core.model(3).with_rntis([5, 5]),
        core.model(e=90, k=30),
    ]
    Path("frozen.txt").unlink()
    batches = [noisy(model, 20) for model in models]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(Model.decode, models, batches))
    for model, llrs, result in zip(models, batches, results, strict=True):
        assert result.records() == model.decode(llrs).records()
        assert result.ok.any()


def test_simulate_equals_the_command_line():
    code = {"n": 64, "k": 24, "list": 2}
    for keywords, options in [
        ({"ebn0": np.arange(-1, 3, 1.5), "errors": 30}, "--ebn0 -1:1.5:2 --errors 30"),
        ({"target_bler": 0.05, "seed": 2**63 + 1}, f"--target-bler 0.05 --seed {2**63 + 1}"),
        (
            {"ebn0": "2:1:3", "frames": 2e2, "decoder": "scl", "shard": "2/3", "threads": 1},
            "--ebn0 2,3 --frames 200 --decoder scl --shard 2/3",
        ),
        (
            {"esn0": 9, "frames": 99, "noise_frames": 9, "interval": 999, "modulation": "16qam"},
            "--esn0 9 --frames 99 --noise-frames 9 --interval 999 --modulation 16qam",
        ),
    ]:
        points = polargen.simulate(**code, **keywords)
        assert points == command(f"simulate --n 64 --k 24 --list 2 {options}")
    assert points[0].keys() == typing.get_type_hints(polargen.Point).keys()
    assert pd.DataFrame(points)["frames"].tolist() == [99]

    core = polargen.generate("core", **TABLE)
    wanted = command("simulate --config core/polargen.toml --index 2 --ebn0 2 --frames 300")
    assert polargen.simulate("core", index=2, ebn0=2, frames=300) == wanted
    assert polargen.simulate(core.model(2), ebn0=2, frames=300) == wanted
    polargen.simulate(core, index=2, ebn0=2, frames=100, out="run.jsonl")
    assert polargen.simulate(core, index=2, ebn0=2, frames=300, out="run.jsonl") == wanted
    assert command("merge run.jsonl") == wanted


def test_explore_equals_the_command_line():
    link = {"k": 12, "bler": 0.1, "engine": ["sc"], "crc": "crc6", "errors": 10}
    options = "explore --k 12 --bler 0.1 --engine sc --crc crc6 --errors 10"
    designs = polargen.explore(**link, rate=(0.375, 0.4))
    assert designs == command(f"{options} --rate 0.375:0.4")
    assert list(pd.DataFrame(designs)) == list(typing.get_type_hints(polargen.Design))
    assert Core.from_toml(designs[0]["settings"]).estimate["luts"] == designs[0]["luts"]
    with pytest.warns(UserWarning, match="no design fits: luts=10 binds"):
        (nearest,) = polargen.explore(**link, e=32, luts=10, out="designs")
    assert not nearest["fits"]


def test_the_functions_take_every_option_of_their_commands():
    def options(args):
        names = re.findall(r"^ +--([\w-]+)", printed(f"{args} --help"), re.MULTILINE)
        return {name.replace("-", "_") for name in names} - {"json", "csv"}

    def keywords(function):
        return inspect.signature(function).parameters.keys()

    assert options("explore") == keywords(polargen.explore) - {"progress"}
    of_no_core = options("simulate") - options("") | {"out"}
    assert of_no_core == keywords(polargen.simulate) - {"core", "progress", "settings"}


def endless_decode(**keywords):
    llrs = np.random.default_rng(1).normal(size=(20_000, 256))
    Model(n=256, iterations=2000).decode(llrs, **keywords)


def endless_simulate(**keywords):
    polargen.simulate(n=64, ebn0=3, frames=1e12, **keywords)


def endless_explore(**keywords):
    polargen.explore(k=100, e=200, bler=1e-7, hours=1e6, **keywords)


@pytest.mark.parametrize("call", [endless_decode, endless_simulate, endless_explore])
def test_a_long_call_reports_lets_other_threads_run_and_stops_on_ctrl_c(call):
    reports, reported = [], threading.Event()

    def press_ctrl_c():
        reported.wait()
        os.kill(os.getpid(), signal.SIGINT)

    def report(done, stage):
        reports.append(done)
        reported.set()

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        call(progress=report)
    assert 0 <= reports[0] <= reports[-1] < 1


def test_a_stopped_simulation_showed_a_bar_and_keeps_its_counts(capfd):
    def press_ctrl_c():
        shown = ""
        while not re.search(r"simulate: .*3 dB, \d+ errors in [1-9]", shown):
            time.sleep(0.05)
            shown += capfd.readouterr().err
            assert time.monotonic() < deadline, shown

    signal.signal(signal.SIGINT, signal.default_int_handler)
    deadline = time.monotonic() + 60
    with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
        seen = pool.submit(press_ctrl_c)
        seen.add_done_callback(lambda _: os.kill(os.getpid(), signal.SIGINT))
        endless_simulate(out="run.jsonl", threads=1)
    seen.result()
    point = json.loads(Path("run.jsonl").read_text())
    assert point["frames"] > 0 and not point["complete"]


def test_bad_input_names_the_argument():
    model, table = Model(n=8, crc="none"), Core(**TABLE)
    link = {"k": 12, "e": 32, "bler": 0.1}
    for call, words in [
        (lambda: Core(n=9), "n=9"),
        (lambda: Core(n=64, k="many"), "`k`: invalid type"),
        (lambda: Core(llr_scale=float("nan")), "llr_scale=NaN"),
        (lambda: Core(llr_scal=1), "did you mean `llr_scale`"),
        (lambda: Core(tag_bits=-1), "`tag_bits`: invalid value"),
        (lambda: Core(k=2**70), "k=1180591620717411303424: the number is too large"),
        (lambda: Core(frozen={1, 2}), "frozen={1, 2}"),
        (lambda: Core(frozen="my --list-file"), "my --list-file"),
        (lambda: Core(n=64, name='x"\nk = 5'), "`name` .* is no Verilog identifier"),
        (lambda: Core(**{"n = 64\nk": 5}), "unknown key"),
        (lambda: Core(entry=[{"lanes": 2}]), "`entry`: an entry has no key `lanes`"),
        (lambda: Core("core", n=64), "not both; leave out n"),
        (lambda: Core(n=64).model(0), "`index` names an entry"),
        (lambda: Core(n=64).write(""), "`out` is empty"),
        (lambda: table.model(1), r"index=1: .* \[0, 2, 3\]"),
        (lambda: table.model(-1), "index=-1"),
        (lambda: table.model(n=256), "generate the core with n=256"),
        (lambda: table.model(3).with_rntis([1, 2, 3]), "`rntis` has 3"),
        (lambda: table.model(3).with_rntis([65536]), "rntis=65536"),
        (lambda: model.with_rntis([1]), "`rntis`: only a 5G downlink"),
        (lambda: model.encode([[0, 1], [1]]), "`payload` is no array"),
        (lambda: model.decode([[0] * 8, [np.nan] * 8]), "`llrs`, frame 1: LLR 0 is NaN"),
        (lambda: model.decode([0] * 8, threads=0), "threads=0"),
        (lambda: model.decode([0] * 8, budget=0.5), "budget=0.5"),
        (lambda: polargen.simulate(model), "`ebn0`"),
        (lambda: polargen.simulate(model, ebn0=[]), "`ebn0`"),
        (lambda: polargen.simulate(model, ebn0=1, esn0=1), "`ebn0` cannot be used with `esn0`"),
        (lambda: polargen.simulate(model, ebn0=1, noise_frames=0.5), "`noise_frames`: use a whole"),
        (lambda: polargen.simulate(model, ebn0=1, modulation="am"), "`modulation`.*qpsk"),
        (lambda: polargen.simulate(model, target_bler=2), "target_bler=2: use"),
        (lambda: polargen.explore(**link, clock_mhz=0), "clock_mhz=0: use"),
        (lambda: polargen.explore(**link, guaranteed=True), "`mbps`"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.raises(TypeError, match="progress="):
        model.decode([0] * 8, progress="bar")
    with pytest.raises(OSError, match="/dev/null/core"):
        table.write("/dev/null/core")


def test_the_stubs_fit_the_compiled_module():
    assert (Path(polargen.__file__).parent / "py.typed").exists()
    assert printed("--version").split()[1] == polargen.__version__
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "polargen._native"], check=True)


def test_the_guide_shows_what_its_examples_print():
    guide = Path(__file__).parents[3] / "docs/guides/python.md"
    # A block's closing fence would count as the last line of its output.
    text = guide.read_text().replace("```", "") + polargen.__doc__
    examples = doctest.DocTestParser().get_doctest(text, {}, guide.name, str(guide), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(
        examples
    )
    assert failed == 0 and attempted > 20

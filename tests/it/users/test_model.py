"""The Python model. python.rs runs this in a folder with frames and the wanted results."""

import copy
import json
from pathlib import Path

import numpy as np
import pytest
from polargen import Model


@pytest.mark.parametrize("source", [".", "polargen.toml", None])
def test_a_batch_equals_the_command_line(source):
    model = Model(source) if source else Model(n=64, k=np.int64(24), list=4, llr_scale=1.0)
    result = model.decode(np.asfortranarray(np.loadtxt("llrs.txt")))
    wanted = [json.loads(line) for line in Path("wanted.jsonl").read_text().splitlines()]
    assert ["".join(map(str, bits)) for bits in result.payload] == [w["payload"] for w in wanted]
    for key in ["ok", "graph", "iterations", "cycles"]:
        assert getattr(result, key).tolist() == [frame[key] for frame in wanted]


@pytest.mark.parametrize("batch", [(), (0,), (2, 3)])
def test_any_batch_goes_there_and_back(batch):
    model = Model(nr="uplink", a=20, e=100, list=2)
    payload = np.random.default_rng(1).integers(0, 2, (*batch, 20))
    steps = model.quantise(2.0 - 4.0 * model.encode(payload))
    assert steps.shape == (*batch, 100)
    assert (abs(steps) == 8).all()
    # These would wrap to zero in 16 bits.
    result = model.decode_quantised(steps.astype(np.int64) << 16)
    assert result.ok.shape == result.engine.shape == result.rnti.shape == batch
    assert (result.engine == "bpl").all()
    assert (result.rnti == -1).all()
    assert result.ok.all()
    assert np.array_equal(result.payload, payload)


def test_a_result_names_its_engine_and_rnti_and_still_unpacks_as_five():
    code = {"nr": "downlink", "a": 20, "e": 108}
    model = Model(**code, engine="hybrid", rnti=7, other_rntis=[9, 65535])
    sent = [Model(**code, rnti=rnti).encode(np.ones(20, int)) for rnti in [65535, 7, 9, 0x1234]]
    result = model.decode(4.0 - 8.0 * np.array(sent))
    _, ok, _, _, cycles = result
    assert cycles is result.cycles
    assert ok.tolist() == [True, True, True, False]
    assert result.rnti.tolist() == [65535, 7, 9, -1]
    assert result.engine.tolist() == ["bpl", "bpl", "bpl", "scl"]
    assert copy.deepcopy(result).rnti.tolist() == result.rnti.tolist()


def test_a_result_has_a_confidence_if_the_model_asks_for_one():
    llrs = np.full((2, 64), 4.0)
    llrs[1, 0] = -4.0
    result = Model(n=64, engine="scl", min_confidence=0.99).decode(llrs)
    assert result.confidence.tolist() == [1.0, 62 / 64]
    assert result.ok.tolist() == [True, False]
    assert Model(n=64, engine="scl").decode(llrs).confidence.tolist() == [-1.0, -1.0]


def test_the_broadcast_channel_gives_its_mib_and_timing():
    model = Model(nr_receiver=True, nr="bch", cell_id=1007, l_max=64, ssb_index=5)
    mib = [0, 1, 0, 0, 1, 0, 1, *[1, 1, 0] * 5, 0, 1]
    llrs = 4.0 - 8.0 * model.encode([*mib, 0, 0, 1, 1, 1, 1, 1, 0])
    result = model.decode([llrs, np.roll(llrs, 1)])
    assert result.mib.tolist() == [mib, [0] * 24]
    timing = [result.sfn, result.half_frame, result.k_ssb_msb, result.ssb_index]
    assert np.transpose(timing).tolist() == [[595, 1, 0, 53], [-1] * 4]


def test_a_crc_may_be_a_number():
    payload = np.ones(24, int)
    text = Model(n=64, k=24, list=1, crc="0x104C11DB7").encode(payload)
    for number in [0x104C11DB7, np.int64(0x104C11DB7)]:
        assert np.array_equal(Model(n=64, k=24, list=1, crc=number).encode(payload), text)


def test_bad_input_raises():
    model = Model(n=8, crc="none", frozen=np.array([0, 1, 2, 4]))
    for call, words in [
        (lambda: Model(iteratons=3), "did you mean `iterations`"),
        (lambda: Model(crc=11), "a width or a polynomial"),
        (lambda: Model("missing.toml"), "cannot read"),
        (lambda: model.encode([0, 1, 256, 0]), "0 or 1"),
        (lambda: model.decode(np.zeros((8, 3))), "last axis"),
        (lambda: model.decode(np.full(8, np.nan)), "NaN"),
        (lambda: model.decode(np.ones(8, complex)), "real numbers"),
        (lambda: model.decode_quantised(np.ones(8)), "integers"),
    ]:
        with pytest.raises(ValueError, match=words):
            call()

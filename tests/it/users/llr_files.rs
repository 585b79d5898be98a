//! Captures of LLRs, and files of payloads.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::support::{Habit, assert_refused, damaged, folder, npy, python_tool, seeded, succeed};
use crate::common::spec;
use crate::files::{Input, LlrFormat, LlrOptions, LlrUnit, Payloads};

const FRAME: [f32; 8] = [1.5, -2.25, 3.0, -4.0, 0.0, 0.25, -0.5, 7.0];

fn read_as(options: LlrOptions, bytes: impl Into<Vec<u8>>) -> crate::Result<Vec<Vec<f32>>> {
    options
        .frames(Input::bytes("capture", bytes), spec("n = 8; crc = 'none'; list = 1").frame_shape())?
        .collect()
}

fn read(bytes: impl Into<Vec<u8>>) -> crate::Result<Vec<Vec<f32>>> {
    read_as(LlrOptions::default(), bytes)
}

fn raw(format: LlrFormat) -> LlrOptions {
    LlrOptions { llr_format: Some(format), ..LlrOptions::default() }
}

fn payloads(bytes: impl Into<Vec<u8>>) -> crate::Result<Vec<Vec<u8>>> {
    Payloads::new(Input::bytes("payloads", bytes), 4)?.collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn frames_come_back_however_they_were_saved(frames in vec(vec(-99.0..99.0f32, 8), 1..5), habit in Habit::any()) {
        let bytes: Vec<u8> = frames.concat().iter().flat_map(|llr| llr.to_le_bytes()).collect();
        prop_assert_eq!(&read(habit.save(&frames)).unwrap(), &frames);
        prop_assert_eq!(&read(npy("<f4", &format!("{}, 8", frames.len()), &bytes)).unwrap(), &frames);
        prop_assert_eq!(&read_as(raw(LlrFormat::Float32), bytes).unwrap(), &frames);
    }

    #[test]
    fn payloads_come_back_however_they_were_saved(frames in vec(vec(0..2u8, 4), 1..5), habit in Habit::any()) {
        let packed: Vec<Vec<String>> = frames.iter().map(|bits| vec![bits.iter().join("")]).collect();
        prop_assert_eq!(&payloads(habit.save(&frames)).unwrap(), &frames);
        prop_assert_eq!(&payloads(habit.save(&packed)).unwrap(), &frames);
        prop_assert_eq!(&payloads(npy("|b1", &format!("{}, 4", frames.len()), &frames.concat())).unwrap(), &frames);
    }

    #[test]
    fn captured_integers_reach_the_core_unchanged(steps in vec(-511..=511i16, 8), exponent in -6.0..6.0f64) {
        let spec = spec(&format!("n = 8; crc = 'none'; list = 1; quant = '10.3'; llr-scale = {:?}", 10f64.powf(exponent)));
        let bytes: Vec<u8> = steps.iter().flat_map(|step| step.to_le_bytes()).collect();
        let llrs = raw(LlrFormat::Int16).frames(Input::bytes("capture", bytes), spec.frame_shape()).unwrap().next().unwrap();
        prop_assert_eq!(llrs.unwrap().iter().map(|&llr| spec.quantise(llr)).collect_vec(), steps);
    }

    #[test]
    fn a_damaged_file_gives_an_error_or_whole_frames(bytes in damaged(vec![
        b"1.5,-2,3e1,4,5,6,7,8\n[1 2 3 4\n 5 6 7 8]\n".into(),
        b"1011\n0 1 1 0\n".into(),
        npy("<f2", "2, 8", &[0x3C; 32]),
    ])) {
        let whole = |frame: &Vec<f32>| frame.len() == 8 && frame.iter().all(|llr| llr.is_finite());
        prop_assert!(read(bytes.clone()).iter().flatten().all(whole));
        prop_assert!(payloads(bytes).iter().flatten().all(|bits| bits.len() == 4 && bits.iter().all(|&bit| bit < 2)));
    }
}

#[test]
fn reads_what_spreadsheets_and_pandas_write() {
    let row = FRAME.iter().join(",");
    for text in [
        FRAME.iter().join("\n"),
        format!("0,1,2,3,4,5,6,7\n{row}\n"),
        format!(",0,1,2,3,4,5,6,7\n0,{row}\n"),
        format!("frame,a,b,c,d,e,f,g,h\n1,{row}\n"),
        format!("0\n{}\n", FRAME.iter().join("\n")),
        format!("0,\r{}", FRAME.iter().join(",\r")),
        format!(",0\n{}", FRAME.iter().enumerate().map(|(i, llr)| format!("{i},{llr}\n")).join("")),
        format!("bit;llr\n{}", FRAME.iter().zip(1..).map(|(llr, i)| format!("{i};{llr}\n")).join(""))
            .replace('.', ","),
        format!("LLR values\n{}", FRAME.iter().join("\n")).replace('.', ","),
        FRAME.chunks(3).map(|line| line.iter().join(" ")).join("\n"),
        FRAME.iter().join(";").replace('.', ","),
        FRAME.iter().map(|llr| format!("\"{llr}\"")).join(",").replace('.', ","),
        row.replace('-', "\u{2212}"),
    ] {
        assert_eq!(read(text.clone()).unwrap(), [FRAME], "{text}");
    }
    assert_eq!(read("0\n1.5\n2\n3\n4\n5\n6\n7\n").unwrap(), [[0.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]]);
    for text in [
        "0,1,2,3\n1,0,1,1\n",
        ",0,1,2,3\n0,1,0,1,1\n",
        "0\n1\n0\n1\n1\n",
        ",0\n0,1\n1,0\n2,1\n3,1\n",
        "a,b,c,d\n1,0,1,1",
    ] {
        assert_eq!(payloads(text).unwrap(), [[1, 0, 1, 1]], "{text}");
    }
    assert_eq!(read("1, 2, 3,4,5,6,7,8").unwrap(), [[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]]);
}

#[test]
fn reads_what_numpy_writes() {
    let folder = folder(&[]);
    let script = format!(
        "import numpy as np
frames = np.array([{FRAME:?}] * 6)
for name in ['<f2', '>f4', '<f8']:
    np.save(name[1:], frames.astype(name).reshape(2, 3, 8))
np.save('flat', frames.ravel())
np.save('i1', (4 * frames).astype('i1'))
np.savetxt('table', frames)
np.savetxt('column', frames.ravel(), header='LLR')
open('printed', 'w').write(np.array_repr(frames.astype('f4'), max_line_width=40))
frames.tofile('raw')
np.save('fortran', np.asfortranarray(frames))
np.save('complex', frames + 0j)
np.save('transposed', frames.T.copy())
np.savez('archive', frames)"
    );
    succeed(python_tool("python").args(["-c", &script]).current_dir(&folder));
    let file = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    for name in ["f2.npy", "f4.npy", "f8.npy", "flat.npy", "i1.npy", "table", "column", "printed"] {
        assert_eq!(read(file(name)).unwrap(), [FRAME; 6], "{name}");
    }
    assert_eq!(read_as(raw(LlrFormat::Float64), file("raw")).unwrap(), [FRAME; 6]);
    assert_refused(read(file("raw")), &["--llr-format"]);
    assert_refused(read(file("fortran.npy")), &["ascontiguousarray"]);
    assert_refused(read(file("complex.npy")), &["real numbers"]);
    assert_refused(read(file("transposed.npy")), &["8 LLRs", "[8, 6]"]);
    assert_refused(read(file("archive.npz")), &[".npz", ".npy"]);
}

#[test]
fn options_give_the_unit_and_the_sign() {
    let bytes = FRAME.map(|llr| (4.0 * llr) as i8 as u8);
    let int8 = raw(LlrFormat::Int8);
    assert_eq!(read_as(int8, bytes).unwrap(), [FRAME]);
    assert_eq!(read_as(LlrOptions { negate: true, ..int8 }, bytes).unwrap(), [FRAME.map(|llr| -llr)]);
    let real = LlrOptions { llr_unit: Some(LlrUnit::Real), ..int8 };
    assert_eq!(read_as(real, bytes).unwrap(), [FRAME.map(|llr| 4.0 * llr)]);
    let steps = LlrOptions { llr_unit: Some(LlrUnit::Steps), ..LlrOptions::default() };
    assert_eq!(read_as(steps, "6 -9 12 -16 0 1 -2 28").unwrap(), [FRAME]);
    assert_eq!(read("inf -inf 1e300 0 0 0 0 0").unwrap()[0][..3], [1e9, -1e9, 1e9]);
}

#[test]
fn a_fault_names_file_and_place() {
    let good = "1 2 3 4 5 6 7 9\n";
    let cases: [(String, &[&str]); 11] = [
        (format!("{good}1 2 3 nan 5 6 7 8\n"), &["line 2", "`nan`"]),
        (format!("{}\n{good}", "NaN ".repeat(8)), &["line 1", "`NaN`"]),
        (format!("{}\n{good}", "NA ".repeat(8)), &["line 1", "`NA`"]),
        (format!("x 2 3 4 5 6 7 8\n{good}"), &["line 1", "`x`"]),
        (format!("{good}#N/A,2,3,4,5,6,7,8\n"), &["line 2", "#N/A"]),
        (format!("{good}1 2 3 4\n5 6 7 8\n"), &["line 2", "8 LLRs, found 4"]),
        (good.replace('\n', " ").repeat(2), &["line 1", "found 16", "--n"]),
        ("1\n".repeat(11), &["line 9", "found 3"]),
        (format!("1 2 3 4 5 6 7\n{good}"), &["line 1", "found 7"]),
        ("1 2 3\n4 5 6\n7 8 9\n".into(), &["line 1", "found 6"]),
        (String::new(), &["no frame"]),
    ];
    for (text, words) in cases {
        assert_refused(read(text), &[&["capture"], words].concat());
    }
    let nan = [[0; 40].as_slice(), &f32::NAN.to_le_bytes(), &[0; 20]].concat();
    assert_refused(read_as(raw(LlrFormat::Float32), nan), &["row 2", "value 3 is NaN"]);
    assert_refused(read_as(raw(LlrFormat::Float32), [0; 34]), &["element 9", "ends inside"]);
    assert_refused(read_as(raw(LlrFormat::Int8), [1; 11]), &["row 2", "found 3"]);
    assert_refused(read(npy("|i1", "999999999999, 8", &[1; 8])), &["element 9", "ends short"]);
    assert_refused(read(npy("|i1", "8,", &[1; 9])), &["more data"]);
    assert_refused(read(npy("|i1", "99999999999, 99999999999, 8", &[])), &["damaged"]);
    assert_refused(read(*b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF{"), &["damaged"]);
    assert_refused(read(npy("|u1", "8,", &[1; 8])), &["unsigned"]);
    assert_refused(payloads("1011\n1021\n"), &["payloads, line 2", "0 and 1"]);
    assert_refused(payloads("x011\n1011\n"), &["payloads, line 1", "0 and 1"]);
    assert_refused(payloads("1011\n101\n"), &["payloads, line 2", "4 payload bits, found 3"]);
    assert_refused(payloads(npy("|u1", "4,", &[0, 1, 2, 0])), &["row 1", "2 is not a bit"]);
}

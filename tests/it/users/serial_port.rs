//! The self-test's `host.py` on a serial port.

use super::support::{python_tool, root, succeed};
use crate::hardware::generated;

#[test]
fn the_host_reads_every_byte_whatever_the_ports_earlier_settings() {
    let dir = generated("--n 8 --crc none --self-test");
    let mut pytest = python_tool("pytest");
    pytest.args(["-q", "-p", "no:cacheprovider"]).arg(root().join("tests/it/users/test_host.py"));
    succeed(pytest.current_dir(dir.path().join("core/self_test")));
}

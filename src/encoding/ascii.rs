//! Passes over ASCII in whole blocks, where encoding_rs makes a call for every sixteen bytes.

const BLOCK: usize = 32;

/// How many bytes at the start of `bytes` are ASCII.
pub(super) fn length(bytes: &[u8]) -> usize {
    // With no early exit the compiler vectorizes this.
    let is_ascii = |block: &&[u8; BLOCK]| block.iter().fold(0, |all, byte| all | byte) < 0x80;
    let whole = BLOCK * bytes.as_chunks().0.iter().take_while(is_ascii).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

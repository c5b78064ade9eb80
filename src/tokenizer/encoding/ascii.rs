//! Passes over ASCII in whole blocks, where encoding_rs makes a call for every sixteen bytes.

const BLOCK: usize = 32;

/// How many bytes at the start of `bytes` are ASCII.
pub(super) fn length(bytes: &[u8]) -> usize {
    let whole =
        BLOCK * bytes.as_chunks::<BLOCK>().0.iter().take_while(|block| block.is_ascii()).count();
    whole + bytes[whole..].iter().take_while(|byte| byte.is_ascii()).count()
}

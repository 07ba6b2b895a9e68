//! No parser panics on its seeds, which include all that fuzzing has found, or on damaged copies.

use std::fs;
use std::panic::catch_unwind;

use crate::targets::TARGETS;

fn mutate(seed: &[u8], rng: &mut fastrand::Rng) -> Vec<u8> {
    const WORDS: [&[u8]; 9] =
        [b"\0", b"\xff\xff", b"\x80", b"-", b"4294967296", b"1e308", b"\"", b"[", b"nan"];
    let mut bytes = seed.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let end = bytes.len().min(at + rng.usize(..3));
        match rng.u8(..8) {
            0 => bytes.truncate(at),
            1..4 => drop(bytes.splice(at..end, WORDS[rng.usize(..WORDS.len())].iter().copied())),
            _ => bytes[at..end].iter_mut().for_each(|byte| *byte ^= 1 << rng.u8(..8)),
        }
    }
    bytes
}

#[test]
fn damaged_files_never_panic() {
    for (name, target) in TARGETS {
        let (folder, mut accepted) = (tempfile::tempdir().unwrap(), [0, 0]);
        for entry in
            fs::read_dir(format!("{}/tests/seeds/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
        {
            let (seed, mut rng) =
                (fs::read(entry.unwrap().path()).unwrap(), fastrand::Rng::with_seed(1));
            for round in 0..150 {
                let bytes = if round == 0 { seed.clone() } else { mutate(&seed, &mut rng) };
                let verdict = catch_unwind(|| target(&bytes, folder.path()));
                let verdict =
                    verdict.unwrap_or_else(|_| panic!("{name}: {}", bytes.escape_ascii()));
                accepted[usize::from(verdict)] += 1;
            }
        }
        assert!(accepted[0] > 0 && accepted[1] > 0, "{name} is not reached: {accepted:?}");
    }
}

//! Seeded choices. Stored seeds must keep their exercises, so the numbers drawn here can never change.

/// The words of the ChaCha8 stream (Bernstein, 2008), with a nonce of zero. It is written out because
/// the crates that have it cost the first build more than all of the generator does.
pub(crate) struct Dice {
    /// Four constants, the key, and the number of the next block.
    input: [u32; 16],
    block: [u32; 16],
    drawn: usize,
}

impl Dice {
    /// Each `stream` of one seed is independent of the others.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut input = [0; 16];
        input[..4].copy_from_slice(&[0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574]);
        input[4..8].copy_from_slice(&[seed, seed >> 32, stream, stream >> 32].map(|half| half as u32));
        Self { input, block: [0; 16], drawn: 16 }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.word() as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn word(&mut self) -> u32 {
        if self.drawn == self.block.len() {
            self.block = block(self.input);
            self.input[12] = self.input[12].wrapping_add(1);
            self.drawn = 0;
        }
        self.drawn += 1;
        self.block[self.drawn - 1]
    }
}

/// Eight rounds, which mix the four columns and the four diagonals in turn.
fn block(input: [u32; 16]) -> [u32; 16] {
    let mut x = input;
    for slant in [0, 1].repeat(4) {
        for column in 0..4 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|row| 4 * row + (column + slant * row) % 4);
            for (sum, added, mixed, turn) in [(a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7)] {
                x[sum] = x[sum].wrapping_add(x[added]);
                x[mixed] = (x[mixed] ^ x[sum]).rotate_left(turn);
            }
        }
    }
    std::array::from_fn(|index| x[index].wrapping_add(input[index]))
}

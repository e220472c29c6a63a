//! Pages made of arbitrary bytes, for the fuzzer and for tests. They reach the layout without passing hayro.

use super::blocks::lay_out;
use super::ink::{Glyph, Ink, Path, Picture, Point, Rect, UNKNOWN, Vec2};
use super::layout::Sheet;
use crate::document::page::PageBuilder;
use crate::document::{Block, Limits};

const TEXTS: [&str; 12] = ["S", "a", "I0", "→", "s3 ", "=", "|", "(a)", "1", ", b", "-", "two words"];
const WAYS: [Vec2; 4] =
    [Vec2::new(1.0, 0.0), Vec2::new(0.0, -1.0), Vec2::new(0.6, 0.8), Vec2::new(-1.0, 0.0)];

/// Lays out the pages that `bytes` describe, and checks what the readers of blocks rely on.
pub(crate) fn lay_out_any(bytes: &[u8]) -> usize {
    let limits = Limits::default();
    let mut out = PageBuilder::new(&limits);
    let pages =
        bytes.split(|&byte| byte == 0xff).take(4).zip(1..).map(|(bytes, page)| Sheet::new(ink(bytes, page)));
    if let Err(fault) = lay_out(pages.collect(), &mut out) {
        assert!(fault.is_past_limit(), "{fault}");
    }
    for block in &out.blocks {
        assert!(block.place().page > 0);
        match block {
            Block::Line(line) => assert!(!line.text.is_empty()),
            Block::Grid(grid) => assert!(grid.rows.iter().all(|row| row.iter().any(|cell| cell.is_filled()))),
            Block::Graph(graph) => {
                assert!(graph.edges.iter().all(|edge| edge.from.max(edge.to) < graph.vertices.len()))
            }
            _ => {}
        }
    }
    out.blocks.len()
}

/// Four bytes make a thing: its kind, two points, and a variation. The points lie on a coarse grid, so things meet.
fn ink(bytes: &[u8], page: u16) -> Ink {
    let mut ink = Ink { page, bounds: Rect::new(0.0, 0.0, 320.0, 220.0), ..Ink::default() };
    let point = |byte: u8| Point::new(f64::from(byte % 16) * 20.0, f64::from(byte / 16) * 13.0);
    let mut order = 0;
    for &[kind, from, to, variation] in bytes.as_chunks().0 {
        let (from, to) = (point(from), point(to));
        let rect = Rect::from_points(from, to);
        let corners = vec![from, Point::new(to.x, from.y), to, Point::new(from.x, to.y), from];
        order += 1;
        match kind % 16 {
            0 => ink.paths.push(Path::stroke(vec![from, to], order)),
            1 => ink.paths.push(Path::stroke(corners[..2].to_vec(), order)),
            2 => ink.paths.push(Path::stroke(corners[3..].to_vec(), order)),
            3 => ink.paths.push(Path::stroke(corners, order)),
            4 => {
                let fill = Some([variation; 3]);
                ink.paths.push(Path {
                    is_stroked: false,
                    fill,
                    is_opaque: true,
                    ..Path::stroke(corners, order)
                });
            }
            5 | 6 if from != to => {
                let back = (from - to).normalize() * 4.0;
                let head = vec![to + back + back.turn_90(), to, to + back - back.turn_90()];
                ink.paths.extend([Path::stroke(vec![from, to], order), Path::stroke(head, order + 1)]);
                order += 1;
            }
            7 if variation % 2 == 0 => ink.pictures.push(Picture { rect, order }),
            7 => ink.braces.push(Picture { rect, order }),
            _ => {
                let size = if variation > 220 { 7.0 } else { 10.0 };
                let direction = WAYS[usize::from(kind.saturating_sub(240) / 4)];
                for (at, character) in (0..).zip(TEXTS[usize::from(variation) % TEXTS.len()].chars()) {
                    let origin = from + Vec2::new(2.0, -3.0) + direction * (5.0 * f64::from(at));
                    let character = if variation == 0 { UNKNOWN } else { character };
                    ink.glyphs.push(Glyph {
                        character,
                        origin,
                        direction,
                        width: 5.0,
                        size,
                        is_white: false,
                        order,
                    });
                    order += 1;
                }
                order -= 1;
            }
        }
    }
    ink
}

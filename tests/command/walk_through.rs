//! The commands of `docs/tutorial.md` print what the page shows.

use crate::support::{finish, start, words};

#[test]
fn each_command_of_the_walk_through_prints_its_lines() {
    let page = std::fs::read_to_string("docs/tutorial.md").unwrap();
    let sessions = Vec::from_iter(page.split("\n$ mkb ").skip(1));
    assert_eq!(sessions.len(), 7);
    for session in sessions {
        let (line, shown) = session.split_once('\n').unwrap();
        // Every second part stood in quotes.
        let parts = line.split('"').zip([false, true].into_iter().cycle());
        let arguments =
            Vec::from_iter(parts.flat_map(|(part, quoted)| if quoted { vec![part] } else { words(part) }));
        let printed = finish(start(&arguments, "")).out;
        let mut lines = printed.lines();
        for shown in shown.lines().take_while(|&line| line != "```").filter(|&line| line != "...") {
            assert!(lines.any(|line| line == shown), "mkb {line} lacks {shown:?}:\n{printed}");
        }
    }
}

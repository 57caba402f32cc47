//! The HTML page. The conformance run drives it in a browser.

use tei_apparatus::{Apparatus, TextOptions};

use crate::{edition, with_header};

#[test]
fn entries_are_marked_in_the_text_and_printed_beside_it() {
    let document = edition(
        "<l n='7'>The <app><lem wit='#A'>river</lem><rdg wit='#B #C'>ryver</rdg><rdg wit='01'/></app> runs</l>",
    );
    let html = Apparatus::new(&document).to_html(&TextOptions::new());
    assert!(
        html.contains("<p dir=\"auto\">The <a href=\"#e1\" data-e=\"0\">river</a> runs</p>"),
        "{html}"
    );
    let item = html.split("<li id=\"e1\"").nth(1).unwrap().split("</li>").next().unwrap();
    let text = String::from_iter(item.split('<').filter_map(|it| Some(it.split_once('>')?.1)));
    assert_eq!(text, "7 river] A : ryver B C : om. 01");
}

#[test]
fn the_editions_text_stays_text() {
    let bad = "&lt;/script>&lt;img src=&quot;x&quot;>&lt;!--";
    let token = bad.replace(' ', "/");
    let document = with_header(
        &format!("<titleStmt><title>{bad}</title></titleStmt><witness n='{token}'><abbr>{bad}</abbr></witness>"),
        &format!(
            "<div type='edition' xml:lang='{bad}'><l n='{bad}'>{bad}<app type='{bad}'><lem resp='{bad}'>{bad}</lem><rdg wit='{token}'>x{bad}</rdg>
            <witDetail type='{bad}'>{bad}</witDetail><note>{bad}</note></app></l></div><listApp><app loc='{bad}'><rdg/></app></listApp>"
        ),
    );
    let html = Apparatus::new(&document).to_html(&TextOptions::new());
    assert_eq!(
        ["</script>", "<img", "<!--", "\"x\""].map(|it| html.matches(it).count()),
        [2, 0, 0, 0]
    );
    // The script puts these runs into the page as markup.
    let data = html.split("id=\"data\">").nth(1).unwrap().split("</script>").next().unwrap();
    let runs = serde_json::from_str::<serde_json::Value>(data).unwrap()["runs"].to_string();
    assert!(runs.contains("x&lt;/script&gt;") && !runs.contains("<img"), "{runs}");
}

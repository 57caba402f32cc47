//! Witnesses by entries.

use tei_apparatus::{Apparatus, Layer, TextOptions};

use crate::edition;

fn rows(body: &str, options: &TextOptions) -> Vec<String> {
    let document = edition(body);
    let apparatus = Apparatus::new(&document);
    let matrix = apparatus.matrix(options);
    let row = |(&witness, cells): (&usize, &[_])| {
        let cells = Vec::from_iter(cells.iter().map(ToString::to_string));
        format!("{}: {}", apparatus.witnesses()[witness].siglum(), cells.join(" "))
    };
    matrix.witnesses().iter().zip(matrix.rows()).map(row).collect()
}

const BODY: &str = "<p><app><lem>a</lem><rdg wit='#late'>b <app><lem>c</lem><rdg wit='#Cc'>d</rdg></app></rdg></app>
    <app><lem wit='#A'>e</lem><rdg n='r' wit='#B'>f</rdg><rdg n='s' wit='01'>e</rdg><witDetail type='ambiguous' wit='#C' target='r s'/></app>
    <app><rdg wit='#A'>added</rdg></app><app><rdg wit='#A'><witEnd/></rdg></app>
    <app><lem wit='#B'>g</lem><rdg wit='#C' type='lacuna'/></app></p>";

#[test]
fn a_negative_apparatus_is_filled_in_and_gaps_are_marked() {
    assert_eq!(
        rows(BODY, &TextOptions::new()),
        ["A: 1 ? 1 1 ?", "B: 2 1 2 0 1", "C: 2 1 {2 1} 0 ?", "Cc: 2 2 {2 1} 0 ?", "01: 1 ? 1 0 ?"]
    );
    assert_eq!(rows(BODY, &TextOptions::new().layer(Layer::Last))[2], "C: 2 2 {2 1} 0 ?");
}

#[test]
fn a_span_under_another_variant_is_unknown() {
    let body = "<l xml:id='l'>a <seg xml:id='s'>b</seg> c</l>
        <listApp><app from='#l'><rdg wit='#A'/></app><app from='#s'><rdg wit='#B'>x</rdg></app></listApp>";
    assert_eq!(rows(body, &TextOptions::new())[..3], ["A: 1 ?", "B: 0 1", "C: 0 0"]);
}

#[test]
fn agreement_counts_where_both_are_known() {
    let matrix = Apparatus::new(&edition(BODY)).matrix(&TextOptions::new());
    let counts = |a, b| matrix.agreement(a, b).map(|it| (it.agreed(), it.compared()));
    assert_eq!([counts(0, 4), counts(1, 2), counts(0, 9)], [Some((2, 3)), Some((3, 3)), None]);
}

#[test]
fn a_guess_is_no_cell() {
    let body = "<p><app><rdg wit='#A #B 01/1'>a</rdg><rdg wit='#B #Cc 01/2'>b</rdg></app>
        <app><rdg n='r'>c</rdg><rdg n='s' wit='#A #C 01*'>d</rdg><rdg wit='01C2a'>e</rdg><witDetail type='ambiguous' wit='#Cc' target='r s'/></app></p>";
    assert_eq!(
        rows(body, &TextOptions::new()),
        ["A: 1 2", "B: {1 2} ?", "C: ? 2", "Cc: 2 {1 2}", "01: {1 2} 2"]
    );
    assert_eq!(rows(body, &TextOptions::new().layer(Layer::Last))[4], "01: {1 2} 3");
}

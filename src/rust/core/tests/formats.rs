use clbic_core::formats::{parse, Format};
use clbic_core::{Error, Monitor, Seed};
use rand::Rng;

const SAMPLES: [(Format, &str); 5] = [
    (
        Format::Pajek,
        "*Network n\n*Vertices 4 2\n1 \"a é\" 0.5\n2 b\n*Arcs :1 \"r\"\n1 3 2 c Red\n2: b 4\n\
         *Edgeslist\n1 3 4\n*Matrix\n0 1\n1 0\n*Partition p\n*Vertices 4\n1\n*Network m\n*Vertices 1",
    ),
    (
        Format::Gml,
        "Creator \"x\" # note\ngraph [ directed 1 node [ id 1 label \"Zo&euml;\" graphics [ x 1.0 ] ]\n\
         node [ id \"é\" ] edge [ source +1 target \"é\" weight 2.5 ] ]",
    ),
    (
        Format::Graphml,
        "<?xml version=\"1.0\"?><graphml><key id=\"w\" for=\"edge\" attr.name=\"weight\"><default>2\
         </default></key><graph edgedefault=\"directed\"><node id=\"a\"><data key=\"name\">é&amp;</data>\
         <graph><node id=\"b\"/></graph></node><edge source=\"a\" target=\"b\"><data key=\"w\">1</data>\
         </edge></graph></graphml>",
    ),
    (
        Format::Gexf,
        "<gexf><graph><attributes class=\"edge\"><attribute id=\"0\" title=\"weight\"/></attributes>\
         <nodes><node id=\"a\" label=\"é\"><nodes><node id=\"b\"/></nodes></node></nodes><edges><edge \
         source=\"a\" target=\"b\"><attvalues><attvalue for=\"0\" value=\"2\"/></attvalues></edge>\
         </edges></graph></gexf>",
    ),
    (Format::Networkx, "# note\n(0, 1) é {'weight': np.float64(2), 'k': ['a,\\'', {}]}\na,b,{}\n"),
];

/// Cuts pieces out of each sample and copies others into it.
#[test]
fn mutated_files_give_sound_networks_or_an_error() {
    let mut generator = Seed(1).generator();
    for (format, sample) in SAMPLES {
        let original: Vec<char> = sample.chars().collect();
        assert!(!parse(sample, format, &Monitor::default()).unwrap()[0].ties.is_empty());
        for _ in 0..40_000 {
            let mut text = original.clone();
            for _ in 0..generator.random_range(1..4) {
                let mut span = |len: usize| {
                    let (start, most) =
                        (generator.random_range(0..=len), 1 << generator.random_range(0..7));
                    start..len.min(start + generator.random_range(0..=most))
                };
                let (cut, copy) = (span(text.len()), span(original.len()));
                text.splice(cut, original[copy].iter().copied());
            }
            let text: String = text.into_iter().collect();
            match parse(&text, format, &Monitor::default()) {
                Ok(networks) => networks.iter().for_each(|network| {
                    let ends = network.ties.iter().flat_map(|tie| [tie.from, tie.to]);
                    let mut nodes = ends.chain(network.attributes.iter().map(|entry| entry.node));
                    assert!(nodes.all(|node| (node as usize) < network.nodes), "{text}");
                }),
                Err(error) => assert!(matches!(error, Error::Invalid(_)), "{text}"),
            }
        }
    }
}

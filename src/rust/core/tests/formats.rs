use crate::formats::{parse, Column, Format};
use crate::{Error, Monitor, Seed};
use rand::Rng;

const SAMPLES: [(Format, &str); 13] = [
 (Format::Sif(None, 0), "a pp b c\né\nb pd é\n"),
    (Format::Dl, "dl n=3 nm=2 format=el1\nlabels:\na,b,\"c é\"\nlabels embedded\ndata:\na B 2\n!\nb \"c é\"\n"),
    (Format::Dl, "dl nr=2 nc=2 diagonal absent\ncol labels:\ny x\nrow labels embedded\ndata:\nx 1\ny 1e38\n"),
    (Format::Dl, "DL N=2 NM=2 FORMAT=LH\nLABELS EMBEDDED\nDATA:\na b\na 0\nb 1 0\nB A\nB 0\nA 2 0\n"),
    (Format::Konect(None), "% bip multiweighted\n% 3 2 4\n1 1 2 100\n1 1 3 101\n2 4 5 102\n"),
    (Format::Market, "%%MatrixMarket matrix coordinate real general\n% array symmetric\n2 3 2\n1 3 2\n2 1 1\n"),
    (Format::Infomap, "# a\n*Vertices\n0 \"é\"\n*States\n1 0\n2 7\n*Bipartite 5\n1 2 0.5\n*Multilayer\n1 1 2 2\n"),
    (
        Format::Multinet,
        "#TYPE multilayer\n#LAYERS\nx,x,DIRECTED\n#EDGE ATTRIBUTES\nx,sign,NUMERIC\nweight,NUMERIC\n\
         #ACTORS\né,red\n#EDGES\n-- note\na,x,é,x,-1,2\na,y,é,y,2\né,y,a,y,2\na,x,a,y\n",
    ),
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

fn owners(columns: &[Column]) -> impl Iterator<Item = u32> + '_ {
    columns.iter().flat_map(|column| column.owners.iter().copied())
}

/// Cuts pieces out of each sample and copies others into it.
#[test]
fn mutated_files_give_sound_networks_or_an_error() {
    let mut generator = Seed(1).generator();
    for (format, sample) in SAMPLES {
        let original: Vec<char> = sample.chars().collect();
        assert!(!parse(sample, format, &Monitor::default()).unwrap()[0].ties.is_empty());
        for _ in 0..25_000 {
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
                    let mut nodes = ends.chain(owners(&network.node_attributes));
                    let ties = network.ties.len() as u32;
                    assert!(owners(&network.tie_attributes).all(|tie| tie < ties), "{text}");
                    let relations = network.relations.list.len().max(1) as u32;
                    assert!(network.ties.iter().all(|tie| tie.relation < relations), "{text}");
                    assert!(nodes.all(|node| (node as usize) < network.nodes), "{text}");
                }),
                Err(error) => assert!(matches!(error, Error::Invalid(_)), "{text}"),
            }
        }
    }
}

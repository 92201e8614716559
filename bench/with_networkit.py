"""NetworKit's side of the benchmarks.

`lfr NODES MIXING SMALLEST LARGEST TOP_DEGREE SEED OUT` writes each node's community and then the
edges' ends as 32-bit integers. `plm EDGES.csv THREADS TIMES` prints seconds and then labels.
`check` only imports NetworKit.
"""

import statistics
import sys
import time

sys.path.append("output/python")

import networkit as nk  # noqa: E402
import numpy as np  # noqa: E402

MEAN_DEGREE = 20


def lfr(nodes: str, mixing: str, smallest: str, largest: str, top: str, seed: str, out: str) -> None:
    """Degrees follow a power law with exponent 2, and community sizes one with exponent 1."""
    nk.setNumberOfThreads(1)
    nk.setSeed(int(seed), False)
    for attempts_left in reversed(range(100)):
        generator = nk.generators.LFRGenerator(int(nodes))
        generator.generatePowerlawDegreeSequence(MEAN_DEGREE, int(top), -2)
        generator.generatePowerlawCommunitySizeSequence(int(smallest), int(largest), -1)
        generator.setMu(float(mixing))
        try:
            generator.run()
            break
        except RuntimeError:
            # The sizes that were drawn cannot hold the degrees.
            if not attempts_left:
                raise
    ends = np.array(list(generator.getGraph().iterEdges())).ravel()
    (np.concatenate([generator.getPartition().getVector(), ends]) + 1).astype("=i4").tofile(out)


def plm(path: str, threads: str, times: str) -> None:
    """The parallel Louvain method with its defaults; reading the graph is not timed."""
    nk.setNumberOfThreads(int(threads))
    graph = nk.graphio.EdgeListReader(",", 1).read(path)
    seconds = []
    for _ in range(int(times)):
        start = time.perf_counter()
        found = nk.community.PLM(graph).run()
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds), *found.getPartition().getVector(), sep="\n")


{"lfr": lfr, "plm": plm, "check": lambda: None}[sys.argv[1]](*sys.argv[2:])

"""leidenalg's temporal mode on an edge list of from, to, step and weight.

Usage: with_leidenalg.py EDGES LABELS COUPLING. It writes node, step and label, and prints its seconds.
"""
import csv
import sys
import time
from collections import defaultdict

import igraph
import leidenalg


def main(source: str, target: str, coupling: float) -> None:
    steps = defaultdict(list)
    with open(source) as rows:
        for row in csv.DictReader(rows):
            steps[int(row["step"])].append((row["from"], row["to"], float(row["weight"])))
    order = sorted(steps)
    graphs = [igraph.Graph.TupleList(steps[s], vertex_name_attr="id", weights=True) for s in order]
    start = time.perf_counter()
    found, _ = leidenalg.find_partition_temporal(
        graphs, leidenalg.ModularityVertexPartition, interslice_weight=coupling, seed=1
    )
    print(time.perf_counter() - start)
    with open(target, "w", newline="") as out:
        writer = csv.writer(out)
        writer.writerow(["node", "step", "label"])
        for step, graph, labels in zip(order, graphs, found):
            writer.writerows((node, step, label) for node, label in zip(graph.vs["id"], labels))


main(sys.argv[1], sys.argv[2], float(sys.argv[3]))

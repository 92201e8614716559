"""`EDGES OUT` writes a row for each node and community that cdlib's LPANNI finds."""

import glob
import runpy
import sys

sys.path.append("output/python")

import networkx as nx  # noqa: E402

# Importing cdlib itself would need dozens of packages that this method does not use.
lpanni = runpy.run_path(glob.glob("output/python/cdlib/**/LPANNI.py", recursive=True)[0])
# cdlib's default.
THRESHOLD = 0.1

graph = nx.read_edgelist(sys.argv[1], nodetype=int)
lpanni["LPANNI"](graph)
found = lpanni["GraphGenerator"](THRESHOLD, graph).get_Overlapping_communities()
with open(sys.argv[2], "w") as out:
    out.writelines(f"{node} {number}\n" for number, nodes in enumerate(found) for node in nodes)

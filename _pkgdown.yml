destination: output/site

template:
  bootstrap: 5

reference:
  - title: Choose the number of communities
    contents: [select_k, clbic, clbic_doubts, compare_selectors, k_stability, bethe_hessian, edge_cv]
  - title: Bring in a network
    contents: [read_network, prepare_network, knn_network, as_adjacency, node_tables, network_kinds, network_layers, nonrespondents, threshold_network, karate, lesmis]
  - title: Use a fit
    contents: [labels.clbic, plot.clbic, coef.clbic, confint.clbic, tidy.clbic, profile_communities, community_tree, memberships, as_communities, as.igraph.clbic_fit]
  - title: Follow communities over time
    contents: [track_communities, labels.clbic_track, simulate_changing]
  - title: Check a fit
    contents: [clbic_support, check_fit, compare_fits]
  - title: Run one step
    contents: [embed_network, fit_blockmodel, fit_vb, fit_mmb]
  - title: Simulate and measure
    contents: [simulate_sbm, simulate_layers, simulate_mmb, edge_correlation, rand_index, median_ratio, frobenius_error]
  - title: Run studies and reproduce the paper
    contents: [run_study, summary.clbic_study, plot.clbic_study, paper_design, trade_network, legacy]
  - title: Threads, conditions and limits
    contents: [clbic-package, clbic_limits]

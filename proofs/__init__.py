"""The claims of arXiv:2006.14549, a module for each result. docs/claims.md explains the form."""

MODULES = (
    "cited",
    "cauchy_problem",
    "walsh_system",
    "circulants",
    "indicator_integrals",
    "multistep",
    "existence",
    "linear_system",
    "lemma_4_1",
    "lemma_4_1_cases",
    "determinant",
    "lemma_5_1",
    "moduli",
    "defect",
    "error_recursion",
    "error_growth",
    "error_products",
    "error_bound",
    "theorem_5_2",
    "examples",
)

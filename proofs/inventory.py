"""Every numbered item and every display of the paper, with the claim that checks it.

A display without a number is named by its section and its place among that section's unnumbered
displays. `-` marks a definition or a hypothesis, in which there is nothing to check.
"""

_NUMBERED = """
(1.1) eq-1.1 | (1.2) eq-1.3 | (1.3) eq-1.3 | (1.4) -
(2.1) eq-2.1 | (2.2) eq-2.2
(3.1) - | (3.2) eq-3.2 | (3.3) eq-3.3 | (3.4) eq-3.4 | (3.5) eq-3.5 | (3.6) eq-3.2
Theorem 3.1 theorem-3.1 | (3.7) eq-3.7 | (3.8) eq-3.8 | (3.9) eq-3.9
(4.1) eq-4.3 | (4.2) eq-4.3 | (4.3) eq-4.3 | Lemma 4.1 lemma-4.1 | Theorem 4.2 theorem-4.2
Lemma 5.1 lemma-5.1 | (5.1) lemma-5.1 | (5.2) lemma-5.1 | (5.3) lemma-5.1 | (5.4) lemma-5.1
Theorem 5.2 theorem-5.2 | (5.5) eq-5.5 | (5.6) eq-5.6 | (5.7) eq-5.7 | (5.8) eq-5.8
(5.9) eq-5.9 | (5.10) eq-5.8 | (5.11) eq-5.11 | (5.12) eq-5.12 | (5.13) eq-5.13
(5.14) eq-5.14 | (5.15) eq-5.15 | (5.16) eq-5.16 | (5.17) eq-5.17 | (5.18) eq-5.18
(5.19) eq-5.19 | (5.20) eq-5.20 | (5.21) eq-5.21
(6.1) eq-6.1 | Table 1 table-1 | Table 2 table-2
"""

_DISPLAYS = {
    1: """
    the problem with ξ = 0 - | the example's equation eq-1.1 | p and q are integrable -
    """,
    2: """
    digits of n - | digits of x - | x ∔ y - | r_k - | ω_n - | f̂_k and S_n f - | D_n -
    S_{2ⁿ}f as a mean partial-sums | I_n(i) - | a dyadic circulant - | its generator a - | D_a -
    W matrix-w | J_k^ξ - | J_k^ξ from J_k^0 triangular-functions
    """,
    3: """
    q̃ − p̃ȳ as a sum of indicators eq-3.2
    Case I multistep-cases | Case I solved multistep-cases
    Case II multistep-cases | Case II solved multistep-cases
    Case III multistep-cases | Case III solved multistep-cases
    the factor of the cell of ξ eq-3.9
    """,
    4: """
    the vectors - | Ĵ and P - | a product as Pc walsh-product | the system for c eq-4.3
    the lemma's matrix lemma-4.1 | a_ij as an integral lemma-4.1-integral
    Case I split lemma-4.1-case-i | J₁ lemma-4.1-case-i | J₂ lemma-4.1-case-i
    J₃ lemma-4.1-case-i | Case I collected lemma-4.1-case-i
    Case II shifted lemma-4.1-case-ii | Case II collected lemma-4.1-case-ii
    Case III split lemma-4.1-case-iii | L₁ shifted lemma-4.1-case-iii | L₁ lemma-4.1-case-iii
    L₂ lemma-4.1-case-iii | L₃ lemma-4.1-case-iii | Case III collected lemma-4.1-case-iii
    the determinant determinant | it is not 0 theorem-4.2
    """,
    5: """
    the step function - | its integral as a sum eq-3.2 | that sum in three parts eq-3.2
    ωₙf dyadic-sum | the distance from f to Sf eq-5.7 | ωₙ⁽¹⁾f -
    the same in L¹ integral-modulus | y at 1 eq-5.6 | zₙ - | mₙ -
    the bound on m² m1-m2 | the bound on m¹ m1-m2 | whole cells cancel m3 | m³ as a mean m3
    m³ for k* = i m3 | m³ for k* < i m3 | m³ for k* > i m3
    Lemma 5.1 for k* = i eq-5.11 | (5.10) for k* = i eq-5.11
    Lemma 5.1 for k* < i eq-5.12 | (5.10) for k* < i eq-5.12 | ρ and σ eq-5.13
    the numerator of σ eq-5.15 | the bound on σ sigma-delta | 2Mₙ times the product eq-5.17
    half of zₙ eq-5.17 | zₙ right of ξ eq-5.17 | zₙ on the cell of ξ eq-5.17
    Lemma 5.1 for k* > i eq-5.18 | (5.10) for k* > i eq-5.18 | (5.18) with δ eq-5.19 | δ eq-5.19
    ρ left of ξ eq-5.19 | the majorant left of ξ growth-left | the bound on δ sigma-delta
    half of zₙ left of ξ eq-5.20 | the product, factor by factor product-chain
    the product by the means product-chain
    """,
}


def _entries(text: str) -> list[tuple[str, str | None]]:
    parts = (part.strip().rpartition(" ") for part in text.strip().replace("\n", "|").split("|"))
    return [(item, None if claim == "-" else claim) for item, _, claim in parts]


INVENTORY = (
    *_entries(_NUMBERED),
    *(
        (f"Section {section}, display {place}: {item}", claim)
        for section, text in _DISPLAYS.items()
        for place, (item, claim) in enumerate(_entries(text), 1)
    ),
)

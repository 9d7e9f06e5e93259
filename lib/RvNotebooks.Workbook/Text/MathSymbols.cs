namespace RvNotebooks.Workbook;

/// <summary>LaTeX's names for mathematical characters. Where two share a character, the first needs no package.</summary>
internal static class MathSymbols
{
    public static readonly Dictionary<string, string> Letters = Pairs("""
        alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ nu ν xi ξ
        pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ
        Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ infty ∞ partial ∂ nabla ∇ emptyset ∅ varnothing ∅ top ⊤
        intercal ⊤ imath ı jmath ȷ
        """);

    public static readonly Dictionary<string, string> Operators = Pairs("""
        leq ≤ le ≤ leqslant ≤ geq ≥ ge ≥ geqslant ≥ neq ≠ ne ≠ approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡ propto ∝ ll ≪ gg ≫ lt < gt > asymp ≍
        times × cdot ⋅ div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet • otimes ⊗ oplus ⊕ odot ⊙ oslash ⊘ in ∈ notin ∉ ni ∋ subset ⊂
        subseteq ⊆ supset ⊃ supseteq ⊇ cup ∪ cap ∩ setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ neg ¬ forall ∀ exists ∃ perp ⊥ mid ∣
        parallel ∥ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶
        Longrightarrow ⟹ implies ⟹ iff ⟺ Longleftrightarrow ⟺ mapsto ↦ uparrow ↑ downarrow ↓ ldots … dots … cdots ⋯ vdots ⋮ ddots ⋱
        prime ′ dagger † ddagger ‡ colon : prec ≺ succ ≻ preceq ⪯ succeq ⪰
        """);

    public static readonly Dictionary<string, string> Fences = Pairs("""
        { { } } lbrace { rbrace } langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ vert | lvert | rvert | Vert ‖ lVert ‖ rVert ‖ | ‖
        lbrack [ rbrack ]
        """);

    public static readonly Dictionary<string, string> LargeOperators = Pairs("sum ∑ prod ∏ bigcup ⋃ bigcap ⋂ bigotimes ⨂ int ∫ iint ∬ oint ∮");

    private static readonly Dictionary<string, string> Commands = Letters.Concat(Operators).Concat(Fences).Concat(LargeOperators)
        .Where(pair => pair.Value[0] > 127 && pair.Value is not ("…" or "†" or "‡" or "∬"))
        .DistinctBy(pair => pair.Value).ToDictionary(pair => pair.Value, pair => "\\" + pair.Key);

    public static string? Command(string character) => Commands.GetValueOrDefault(character);

    public static Dictionary<string, string> Pairs(string text) =>
        text.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
}

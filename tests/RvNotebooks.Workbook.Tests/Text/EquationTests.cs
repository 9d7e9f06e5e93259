using System.Xml.Linq;
using CsCheck;

namespace RvNotebooks.Workbook.Tests;

public class EquationTests
{
    private static readonly string[] Pieces =
        @"{ } ^ _ & \\ \ ' < x 1 - [ ] $ \frac \left \right \begin{cases} \end{cases} \text \sqrt \tag \big \substack \not \displaystyle".Split(' ');

    [Theory]
    [InlineData(@"\frac12", "mfrac(1 2)")]
    [InlineData(@"r_{t,i}^2", "msubsup(r t , i 2)")]
    [InlineData(@"x^12.5", "msup(x 1) 2.5")]
    [InlineData(@"\sum_{i=1}^n \int_0^1", "munderover(∑ i = 1 n) msubsup(∫ 0 1)")]
    [InlineData(@"\sqrt[3]{\hat\beta}", "mroot(mover(β ˆ) 3)")]
    [InlineData(@"\mathbb{E}\mathbb R\mathbf{x}\boldsymbol\beta\mathcal F", "𝔼 ℝ 𝐱 𝜷 ℱ")]
    [InlineData(@"\left\{a<b\right.", "{ a < b")]
    [InlineData(@"\begin{bmatrix}1&2\\3&4\\\end{bmatrix}", "[ mtable(mtr(mtd(1) mtd(2)) mtr(mtd(3) mtd(4))) ]")]
    [InlineData(@"\operatorname*{argmin}_w", "munder(argmin w)")]
    [InlineData(@"\text{5\%$x$}", "5% x")]
    public void Latex_becomes_the_matching_elements(string latex, string outline) =>
        Assert.Equal(outline, Outline(XElement.Parse(MathML.Of(latex, isDisplay: false, Assert.Fail))));

    [Theory]
    [InlineData(@"\nonesuch x", @"unknown command \nonesuch")]
    [InlineData(@"\frac{a", "missing }")]
    [InlineData(@"\left(a", @"missing \right")]
    [InlineData("a}", "unmatched }")]
    public void What_cannot_be_read_is_reported_and_shown(string latex, string warning)
    {
        List<string> warnings = [];
        Assert.Contains("<merror>", MathML.Of(latex, isDisplay: true, warnings.Add));
        Assert.StartsWith(warning, warnings[0]);
    }

    [Fact]
    public void Any_input_ends_in_well_formed_markup() =>
        Gen.Int[0, Pieces.Length - 1].Select(i => Pieces[i]).Array[0, 12]
            .Sample(parts => Assert.Equal("span", XElement.Parse(MathML.Of(string.Join(' ', parts), isDisplay: true, _ => { })).Name), seed: "0000000000aa", iter: 2000, threads: 1);

    [Theory]
    [InlineData("$a_1 * b_2 * c$ and $$x$$", 2)]
    [InlineData("| a |\n|---|\n| $|r|$ |", 1)]
    [InlineData("from $5 to $6, `$x$`, \\$y\\$", 0)]
    [InlineData("```\n$x$\n```", 0)]
    public void Equations_are_told_from_prices_and_code(string markdown, int equations)
    {
        var html = Prose.ToHtml(markdown, Assert.Fail);
        Assert.Equal(equations, html.Split("<math").Length - 1);
        Assert.DoesNotContain("<em>", html);
    }

    private static string Outline(XElement element)
    {
        var inner = element.HasElements ? string.Join(' ', element.Elements().Select(Outline).Where(part => part.Length > 0)) : element.Value;
        return element.HasElements && element.Name.LocalName is not ("math" or "mrow") ? $"{element.Name}({inner})" : inner;
    }
}

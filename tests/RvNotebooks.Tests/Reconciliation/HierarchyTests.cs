namespace RvNotebooks.Tests;

public class HierarchyTests
{
    /// <summary>The eleven structures of the appendix to Caporin, Di Fonzo and Girolimetto (2023), in its order.</summary>
    internal static Hierarchy[] Structures()
    {
        var time = Decomposition.TimeOfDay(5);
        static Hierarchy[] Family(Decomposition time, Decomposition parts, Decomposition both) =>
            [parts.Hierarchy(), both.Hierarchy(), both.Hierarchy(parts), both.Hierarchy(time), both.Hierarchy(parts, time)];
        return [time.Hierarchy(), .. new[] { Decomposition.Sign, Decomposition.Quantiles(0.1, 0.75) }.SelectMany(parts => Family(time, parts, time.Cross(parts)))];
    }

    [Fact]
    public void The_eleven_structures_have_the_published_sizes()
    {
        var all = Structures();
        Assert.Equal([5, 2, 10, 10, 10, 10, 3, 15, 15, 15, 15], all.Select(one => one.Bottom.Count));
        Assert.Equal([1, 1, 1, 3, 6, 8, 1, 1, 4, 6, 9], all.Select(one => one.Upper.Count));
        Assert.Equal([5, 10], all.Index().Where(one => one.Item.IsGrouped).Select(one => one.Index));
        Assert.All(all, one => Assert.Equal(0, (one.Constraints * one.Summing).FrobeniusNorm()));
        Assert.Equal(["T2SV⁻", "T2SV⁺"], all[5].PartsOf("T2"));
        Assert.Equal(["T1PV3", "T2PV3", "T3PV3", "T4PV3", "T5PV3"], all[10].PartsOf("PV3"));
    }

    [Fact]
    public void Subtotals_may_be_built_from_subtotals()
    {
        var hierarchy = new Hierarchy("all", ["a", "b", "c", "d"], ("ab", ["a", "b"]), ("abd", ["d", "ab"]));
        Assert.Equal(new double[,] { { 1, 1, 1, 1 }, { 1, 1, 0, 0 }, { 1, 1, 0, 1 } }, hierarchy.Aggregation.ToArray());
        Assert.Equal([0, 1, 0, -1, -1, 0, 0], hierarchy.Constraints.Row(1).ToArray());
        Assert.False(hierarchy.IsGrouped);
    }

    [Fact]
    public void A_faulty_definition_is_named()
    {
        static string Error(Func<object> make) => Assert.Throws<InputException>(make).Message;
        Assert.Contains("at least one bottom", Error(() => new Hierarchy("all", [])));
        Assert.Contains("two series named 'a'", Error(() => new Hierarchy("a", ["a", "b"])));
        Assert.Contains("'z'", Error(() => new Hierarchy("all", ["a", "b"], ("x", ["z"]))));
        Assert.Contains("twice", Error(() => new Hierarchy("all", ["a", "b"], ("x", ["a"]), ("y", ["x", "a"]))));
        Assert.Contains("not sums", Error(() => Decomposition.TimeOfDay(2).Cross(Decomposition.Sign).Hierarchy(Decomposition.TimeOfDay(3))));
    }
}

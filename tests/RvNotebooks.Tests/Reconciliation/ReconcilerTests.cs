using MathNet.Numerics.LinearAlgebra;
using static RvNotebooks.ReconciliationMethod;

namespace RvNotebooks.Tests;

/// <summary>Reference values are from tests/reference/reconciliation.R, the non-negative ones by quadprog.</summary>
public class ReconcilerTests
{
    private static readonly Decomposition Time = Decomposition.TimeOfDay(3);
    private static readonly Hierarchy Grouped = Time.Cross(Decomposition.Sign).Hierarchy(Decomposition.Sign, Time);
    private static readonly double[] Base = [3, 0.5, 4, 2.5, -0.5, 1, 0.2, -0.4, 0.1, 2, 0.3, 1.5];

    // Seven rows are fewer than the twelve series.
    [Theory]
    [InlineData(41, Shrinkage, false, new[] { 0.3449760067546, -0.4287402991993, 0.1184121599912, 2.0268985464773, 0.1889311414006, 1.0871626468211 })]
    [InlineData(41, Shrinkage, true, new[] { 0.4011975362680, 0, 0.1950605008334, 2.0124703046611, 0.3066562106552, 1.2969454338385 })]
    [InlineData(41, VarianceScaling, false, new[] { 0.2632493027113, -0.3604058575110, 0.1633707022813, 2.1231498500858, 0.1341461066508, 1.2221679054794 })]
    [InlineData(41, VarianceScaling, true, new[] { 0.23203993008335, 0, 0.05786536037621, 2.1349258381966, 0, 1.26766395173287 })]
    [InlineData(41, Ols, false, new[] { 0.38333333333333, -0.45, -0.01666666666667, 2.08333333333333, 0.15, 1.28333333333333 })]
    [InlineData(41, Ols, true, new[] { 0.15, 0, 0, 2.175, 0, 1.25 })]
    [InlineData(41, BottomUp, false, new[] { 0.2, -0.4, 0.1, 2, 0.3, 1.5 })]
    [InlineData(41, BottomUp, true, new[] { 0.2, 0, 0.1, 2, 0.3, 1.5 })]
    [InlineData(7, Shrinkage, false, new[] { 0.24622409737006, -0.33568908316926, 0.27899232378227, 2.06794797898767, 0.02977545485372, 1.11333799913933 })]
    [InlineData(7, Shrinkage, true, new[] { 0.2570558276054, 0, 0.178897516907, 2.141532503863, 0, 1.2589964213679 })]
    public void Reconciled_forecasts_match_R(int rows, ReconciliationMethod method, bool nonNegative, double[] bottom)
    {
        var reconciler = new Reconciler(Grouped, method, ReferenceErrors(rows));
        Near(Sum(Grouped, bottom), reconciler.Reconcile(Base, nonNegative), 1e-11);
        Close.Relative(method != Shrinkage ? 1 : rows == 41 ? 0.1306330230842 : 0.5973596819179, reconciler.Lambda, 1e-11);
    }

    [Fact]
    public void Two_hundred_non_negative_problems_match_quadprog()
    {
        var reconciler = new Reconciler(Grouped, Shrinkage, ReferenceErrors(41));
        double[] totals = [.. Enumerable.Range(1, 200).Select(k => reconciler.Reconcile([.. Enumerable.Range(1, 12).Select(i => 0.5 + (3 * Math.Sin(k * i * i)))], true)[0])];
        Close.Relative([1230.805972231, 8505.594631531], [totals.Sum(), totals.Sum(total => total * total)], 1e-11);
    }

    [Fact]
    public void Results_are_coherent_and_coherent_forecasts_are_left_alone()
    {
        foreach (var (hierarchy, errors, forecasts) in Cases())
        {
            foreach (var reconciler in Enum.GetValues<ReconciliationMethod>().Select(method => new Reconciler(hierarchy, method, errors)))
            {
                var coherent = Sum(hierarchy, [.. forecasts[hierarchy.Upper.Count..].Select(Math.Abs)]);
                foreach (var nonNegative in new[] { false, true })
                {
                    Assert.InRange((hierarchy.Constraints * CreateVector.Dense(reconciler.Reconcile(forecasts, nonNegative))).InfinityNorm(), 0, 1e-12);
                    Near(coherent, reconciler.Reconcile(coherent, nonNegative), 1e-12);
                }
            }
        }
    }

    [Fact]
    public void The_projection_and_structural_forms_agree()
    {
        foreach (var (hierarchy, errors, _) in Cases())
        {
            foreach (var reconciler in new[] { Shrinkage, VarianceScaling, Ols }.Select(method => new Reconciler(hierarchy, method, errors)))
            {
                var (s, inverse) = (hierarchy.Summing, reconciler.Covariance.Inverse());
                var structural = s * (s.Transpose() * inverse * s).Inverse() * s.Transpose() * inverse;
                Near(structural.ToRowMajorArray(), reconciler.Projection.ToRowMajorArray(), 1e-10);
            }
        }
    }

    [Fact]
    public void Non_negative_results_meet_the_conditions_of_optimality()
    {
        var bound = 0;
        foreach (var (hierarchy, errors, forecasts) in Cases())
        {
            var reconciler = new Reconciler(hierarchy, Shrinkage, errors);
            var result = reconciler.Reconcile(forecasts, nonNegative: true);
            var gradient = hierarchy.Summing.Transpose() * reconciler.Covariance.Solve(CreateVector.Dense(result) - CreateVector.Dense(forecasts));
            foreach (var (value, slope) in result[hierarchy.Upper.Count..].Zip(gradient))
            {
                Assert.True(value > 0 ? Math.Abs(slope) < 1e-9 : value == 0 && slope > -1e-9, $"Value {value}, gradient {slope}.");
                bound += value == 0 ? 1 : 0;
            }
        }

        Assert.True(bound > 100);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e8)]
    public void Units_do_not_matter(double scale)
    {
        foreach (var (hierarchy, errors, forecasts) in Cases())
        {
            double[] Scaled(double[] values) => [.. values.Select(value => value * scale)];
            Reconciler plain = new(hierarchy, Shrinkage, errors), scaled = new(hierarchy, Shrinkage, [.. errors.Select(Scaled)]);
            Near(Scaled(plain.Reconcile(forecasts)), scaled.Reconcile(Scaled(forecasts)), 1e-10 * scale);
            Near(Scaled(plain.Reconcile(forecasts, true)), scaled.Reconcile(Scaled(forecasts), true), 1e-10 * scale);
        }
    }

    [Fact]
    public void A_part_that_is_always_zero_changes_nothing()
    {
        var errors = ReferenceErrors(41);
        var without = new Reconciler(new("all", ["a", "b"]), Shrinkage, errors[..3]).Reconcile([3, 1, 1]);
        Near([.. without, 0], new Reconciler(new("all", ["a", "b", "zero"]), Shrinkage, [.. errors[..3], new double[41]]).Reconcile([3, 1, 1, 0]), 1e-14);
    }

    [Fact]
    public void Two_equal_parts_stay_equal()
    {
        var error = ReferenceErrors(41)[0];
        var result = new Reconciler(new("all", ["a", "b"]), Shrinkage, [[.. error.Select(e => 2 * e)], error, error]).Reconcile([3, 1, 1]);

        // The variances are 4 : 1 : 1 and the correlations equal, so the total gives up two thirds of the gap.
        Near([7 / 3.0, 7 / 6.0, 7 / 6.0], result, 1e-12);
    }

    [Fact]
    public void The_non_negative_search_ends_on_singular_covariances()
    {
        var random = new Rng(3);
        foreach (var hierarchy in Enumerable.Repeat(HierarchyTests.Structures(), 20).SelectMany(all => all))
        {
            // Errors of ±1 in step give λ = 0 and a W of rank one; other series are zero, tiny, or copies.
            double[][] kinds = [[1, -1], [-1, 1], [0, 0], [1e-9, -1e-9], random.Normals(2)];
            var used = 1 + random.Next(kinds.Length);
            var reconciler = new Reconciler(hierarchy, Shrinkage, [.. hierarchy.Series.Select(_ => kinds[random.Next(used)])]);
            var result = reconciler.Reconcile(random.Normals(hierarchy.Series.Count), nonNegative: true);
            Assert.All(result, value => Assert.InRange(value, 0, double.MaxValue));
            Close.Relative(Sum(hierarchy, result[hierarchy.Upper.Count..]), result, 1e-12);
        }
    }

    [Fact]
    public void Faulty_input_is_named()
    {
        static string Error(Func<object> make) => Assert.Throws<InputException>(make).Message;
        var errors = ReferenceErrors(5);
        Assert.Contains("needs residuals", Error(() => new Reconciler(Grouped, Shrinkage)));
        Assert.Contains("two or more rows", Error(() => new Reconciler(Grouped, Shrinkage, ReferenceErrors(1))));
        Assert.Contains("2 base forecasts for 12", Error(() => new Reconciler(Grouped, Ols).Reconcile([1, 2])));
        errors[3][2] = double.NaN;
        Assert.Contains("residuals of T1", Error(() => new Reconciler(Grouped, VarianceScaling, errors)));
    }

    private static double[] Sum(Hierarchy hierarchy, double[] bottom) => [.. hierarchy.Summing * CreateVector.Dense(bottom)];

    private static void Near(double[] expected, double[] actual, double tolerance) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    private static double[][] ReferenceErrors(int rows) => Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(1, rows).Select(t =>
        Sum(Grouped, [.. Enumerable.Range(1, 6).Select(j => (j * Math.Sin(t * t * j)) + Math.Cos(3 * t))])
            .Select((value, i) => value + Math.Cos((t * t) + ((i + 1) * (i + 1) * t))).ToArray())).ToRowArrays();

    /// <summary>Every structure with correlated errors on 5 to 64 rows, and forecasts of either sign.</summary>
    private static IEnumerable<(Hierarchy Hierarchy, double[][] Errors, double[] Forecasts)> Cases()
    {
        var random = new Rng(1);
        foreach (var hierarchy in Enumerable.Repeat(HierarchyTests.Structures(), 5).SelectMany(all => all))
        {
            var common = random.Normals(5 + random.Next(60));
            yield return (hierarchy, [.. hierarchy.Series.Select(_ => common.Select(c => c + random.Normal()).ToArray())], random.Normals(hierarchy.Series.Count));
        }
    }
}

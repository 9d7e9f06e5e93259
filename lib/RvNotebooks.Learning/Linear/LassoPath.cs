using System.Numerics.Tensors;

namespace RvNotebooks.Learning;

/// <summary>
/// The LASSO at falling penalties, each solution starting from the last. It minimises RSS/2n + λ Σ sⱼ|βⱼ|, where sⱼ is column j's
/// standard deviation with divisor n and the constant is free: glmnet's convention. Between the penalties at which a column
/// joins or leaves, the solution is linear in λ (Efron, Hastie, Johnstone and Tibshirani 2004), so it is followed exactly,
/// with no tolerance to set. A column that is collinear with those in the model stays out.
/// </summary>
public sealed class LassoPath
{
    private readonly CrossProducts data;
    private readonly GrowingCholesky factor;
    private readonly double[] bounds;
    private readonly double[] slopes;
    private readonly double[] gradient;
    private readonly double[] direction;
    private readonly double[] drift;
    private readonly bool[] isCandidate;
    private double penalty;
    private (int Column, int Sign) justLeft = (-1, 0);

    /// <summary>Starts at the smallest penalty at which every slope is zero.</summary>
    public LassoPath(CrossProducts data)
    {
        var p = data.Width;
        (this.data, factor, slopes, direction, drift) = (data, new(p), new double[p], new double[p], new double[p]);

        // A column is in the model when its product with the residuals, the gradient, has reached ± λ times its bound.
        bounds = [.. Enumerable.Range(0, p).Select(j => data.Count * data.Deviation(j))];
        gradient = data.Row(p)[..p].ToArray();
        isCandidate = Array.ConvertAll(bounds, bound => bound > 0 && data.Deviation(p) > 0);
        LargestPenalty = penalty = Enumerable.Range(0, p).Max(j => isCandidate[j] ? Math.Abs(gradient[j]) / bounds[j] : 0);
    }

    /// <summary>The smallest penalty at which every slope is zero.</summary>
    public double LargestPenalty { get; }

    /// <summary>Penalties evenly spaced in logs, from <see cref="LargestPenalty"/> down to the share <paramref name="smallest"/> of it.</summary>
    public double[] Penalties(int count = 100, double smallest = 1e-4) => count >= 2 && smallest is > 0 and < 1
        ? [.. Enumerable.Range(0, count).Select(k => LargestPenalty * Math.Pow(smallest, k / (count - 1.0)))]
        : throw new InputException("A LASSO path needs at least two penalties, and a smallest share between 0 and 1.");

    /// <summary>Moves down the path and returns the solution there.</summary>
    /// <exception cref="InputException">The penalty is negative, or above one already reached.</exception>
    public LinearFit At(double lambda)
    {
        if (!(lambda >= 0) || (lambda > penalty && penalty < LargestPenalty))
        {
            throw new InputException("The LASSO's penalties must be zero or more, and fall.");
        }

        for (var steps = 0; penalty > lambda; steps++)
        {
            if (steps > 100 * (data.Width + 10))
            {
                throw new InputException("The LASSO path does not advance: the inputs are too nearly collinear.");
            }

            Step(lambda);
        }

        return data.Fit([.. slopes], lambda);
    }

    private void Step(double target)
    {
        var active = factor.Columns;
        var (length, joins, leaves) = (penalty - target, -1, -1);
        for (var j = 0; j < slopes.Length; j++)
        {
            for (var sign = -1; sign <= 1 && isCandidate[j]; sign += 2)
            {
                var closing = bounds[j] - (sign * drift[j]);
                var gap = Math.Max((penalty * bounds[j]) - (sign * gradient[j]), 0);
                if (closing > 1e-10 * bounds[j] && gap < length * closing && justLeft != (j, sign))
                {
                    (length, joins) = (gap / closing, j);
                }
            }
        }

        for (var k = 0; k < active.Count; k++)
        {
            var j = active[k];
            if (direction[k] * gradient[j] < 0 && Math.Abs(slopes[j] / direction[k]) is var reach && reach < length)
            {
                (length, joins, leaves) = (reach, -1, k);
            }
        }

        for (var k = 0; k < active.Count; k++)
        {
            slopes[active[k]] += length * direction[k];
        }

        TensorPrimitives.MultiplyAdd(drift, -length, gradient, gradient);
        penalty = joins < 0 && leaves < 0 ? target : penalty - length;
        if (leaves >= 0)
        {
            Remove(leaves);
        }
        else if (joins >= 0)
        {
            isCandidate[joins] = false;
            if (factor.TryAdd(joins, data.Row(joins)))
            {
                justLeft = (-1, 0);
                Turn();
            }
        }
    }

    private void Remove(int position)
    {
        var column = factor.Columns[position];
        (slopes[column], justLeft) = (0, (column, Math.Sign(gradient[column])));
        factor.RemoveAt(position);

        // Columns that were refused as collinear may no longer be.
        for (var j = 0; j < slopes.Length; j++)
        {
            isCandidate[j] = bounds[j] > 0;
        }

        foreach (var j in factor.Columns)
        {
            isCandidate[j] = false;
        }

        Turn();
    }

    /// <summary>How fast the slopes rise, and the gradient falls, as the penalty falls.</summary>
    private void Turn()
    {
        var active = factor.Columns;
        for (var k = 0; k < active.Count; k++)
        {
            direction[k] = Math.CopySign(bounds[active[k]], gradient[active[k]]);
        }

        factor.Solve(direction);
        Array.Clear(drift);
        for (var k = 0; k < active.Count; k++)
        {
            TensorPrimitives.MultiplyAdd(data.Row(active[k])[..drift.Length], direction[k], drift, drift);
        }
    }
}

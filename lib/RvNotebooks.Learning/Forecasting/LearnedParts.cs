namespace RvNotebooks.Learning;

/// <summary>The parts of a <see cref="LearnedModel"/>'s fits: each network of an ensemble, or the trees, at each refit and horizon.</summary>
internal static class LearnedParts
{
    /// <summary>The parts of one fit at one horizon. The rows are asked for only if a part is computed.</summary>
    public static FitPart[] Of(Learner learner, History past, int horizon, Func<LearningRows> rows)
    {
        return [.. Enumerable.Range(0, learner.Parts).Select(part => new FitPart($"{past.Symbol}, {past.Count} rows, horizon {horizon}, part {part}", run => Fit(part, run)))];

        byte[] Fit(int part, PartRun run)
        {
            var shared = rows();
            var result = learner.FitPart(shared, part, run);
            GC.KeepAlive(shared);
            return result;
        }
    }

    /// <summary>The parts of a whole backtest. Each builds its rows from the past alone, so that any process can compute it.</summary>
    public static IEnumerable<FitPart> Plan(LearnedModel model, ForecastTask task, IEnumerable<History> refits)
    {
        model.Validate();
        History? lastFit = null;
        foreach (var past in refits.Where(past => model.IsDue(task, past, lastFit)))
        {
            lastFit = past;
            var rows = WhileInUse(() => LearningRows.Of(model, task, new(model, task), past));
            foreach (var part in task.Horizons.SelectMany((horizon, k) => Of(model.Learner, past, horizon, () => rows(k))))
            {
                yield return part;
            }
        }
    }

    // Parts that train side by side share their rows, which are too large to keep for every refit.
    private static Func<int, LearningRows> WhileInUse(Func<LearningRows[]> make)
    {
        WeakReference<LearningRows>[] made = [];
        var gate = new Lock();
        return k =>
        {
            lock (gate)
            {
                if (made.Length > 0 && made[k].TryGetTarget(out var kept))
                {
                    return kept;
                }

                var rows = make();
                made = Array.ConvertAll(rows, one => new WeakReference<LearningRows>(one));
                return rows[k];
            }
        };
    }
}

using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

/// <summary>Says, for a caption, what grew a model's trees.</summary>
internal static class TreeCaption
{
    /// <summary>A clause such as "trees grown by LightGBM"; null for a model that is not known to have trees.</summary>
    public static string? Of(Model model) => model switch
    {
        BestWindow chooser => Of(chooser.Inner),
        FilteringModel filtering => Of(filtering.Inner),
        LearnedModel { Learner: BoostedTrees boosted } => Of(boosted.Settings.Engine),
        PanelHar { Dynamics: ForestFactorForecast forest } => Of(forest.Trees.Engine),
        _ => null,
    };

    private static string Of(TreeEngine engine) =>
        engine == TreeEngine.LightGbm
            ? "trees grown by LightGBM"
            : "trees grown by the managed engine, not by LightGBM";
}

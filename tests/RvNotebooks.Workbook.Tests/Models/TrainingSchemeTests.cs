namespace RvNotebooks.Workbook.Tests;

public class TrainingSchemeTests
{
    [Fact]
    public void A_scheme_pools_a_learned_model_and_leaves_others_alone()
    {
        Assert.True(ModelCatalog.WithScheme(ModelCatalog.Find("lasso"), "Augmented").IsPooled);
        Assert.False(ModelCatalog.WithScheme(ModelCatalog.Find("lasso"), "single").IsPooled);
        var har = Har.Standard;
        Assert.Same(har, ModelCatalog.WithScheme(har, "universal"));
        Assert.Contains("single, universal, augmented", Assert.Throws<InputException>(() => ModelCatalog.WithScheme(har, "1")).Message);
    }
}

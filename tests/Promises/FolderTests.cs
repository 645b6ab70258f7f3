using System.Text.RegularExpressions;

namespace ZikaCluster.Tests.Promises;

/// <summary>Folders show the architecture: each may name the types of those before it, and of no other.</summary>
public partial class FolderTests
{
    [Theory]
    [InlineData("Models", "Text Uncertainty Expressions Documents Tables Cases ModelFiles ScenarioFiles Strata Resolution Scenarios")]
    [InlineData("Engine", "Computations Compiler Systems Sampling Summaries Analysis Outputs Simulation GlobalStability Seasons Ensembles Inference Decisions Forecasting")]
    [InlineData("Engine/Simulation", "State Events Ode Stochastic")]
    [InlineData("Grains", "Results Workers Scenarios Jobs Tracks Archive")]
    [InlineData("Gateway", "Capacity Scenarios Results Catalog Analyses Jobs Tracks InProcess Http")]
    [InlineData("Reports", "Wording Charts Pages Files Analyses")]
    [InlineData("Cli", "Hosting Terminal Commands")]
    public void Folders_depend_one_way(string project, string order)
    {
        Dictionary<string, string> code = Directory
            .GetDirectories(Repository.PathOf($"src/{project}"))
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj" or "Web"))
            .ToDictionary(Path.GetFileName, CodeIn);
        string[] folders = order.Split(' ');
        Assert.Equal(folders.Order(), code.Keys.Order());

        for (int i = 0; i < folders.Length; i++)
        {
            string[] known = [.. folders[..(i + 1)].SelectMany(folder => Found(Declaration(), code[folder]))];
            IEnumerable<string> later = folders[(i + 1)..].SelectMany(folder => Found(Declaration(), code[folder])).Except(known);
            string[] backward = [.. later.Intersect(Found(TypeUse(), code[folders[i]]))];
            Assert.True(backward.Length == 0, $"{folders[i]} uses {string.Join(", ", backward)}");
        }
    }

    private static string CodeIn(string folder)
    {
        string text = string.Concat(Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
        return CommentOrText().Replace(text, "");
    }

    private static IEnumerable<string> Found(Regex pattern, string code) =>
        pattern.Matches(code).Select(match => match.Groups[1].Value);

    [GeneratedRegex("""//.*|"(\\.|[^"\\\n])*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentOrText();

    [GeneratedRegex(@"^internal [a-z ]*(?:class|struct|interface|enum|record) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    // A name that is constructed, that declares a variable, or that is a type argument.
    [GeneratedRegex(@"(?<![.\w])(?:(?<=new |<)([A-Z]\w*)|(?<1>[A-Z]\w*)(?=\??(?:\[\])? (?!is |and |or |when |with |switch|in )[_a-zA-Z]))")]
    private static partial Regex TypeUse();
}

using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli;

/// <summary>Reads a user's file and those that it names, and keeps of them what a gateway needs.</summary>
internal sealed class UserFiles(string path)
{
    private readonly Dictionary<string, UserFile> _named = [];

    public ProblemList Problems { get; } = new();

    /// <summary>Reads and checks a scenario, and prints what was found. Null if there are errors.</summary>
    public static CheckedSource? Check(string path, int? members = null)
    {
        var files = new UserFiles(path);
        SourceFile? file = files.Read();
        Scenario? scenario = file is null ? null : files.Resolve(file, members);
        bool hasProblems = files.Problems.InFileOrder().Count > 0;
        return files.Report() || scenario is null
            ? null
            : new(files.ToMessage(file!, members), scenario, hasProblems);
    }

    public UserFile? Read() =>
        File.Exists(path)
            ? Read(path)
            : throw new CommandException(
                Directory.Exists(path) ? $"{path} is a folder; name a file in it" : $"cannot find the file {path}; check its path"
            );

    /// <summary>A model file stands for the scenario that names it and nothing else.</summary>
    public SourceFile? ReadAsScenario()
    {
        if (Read() is not { } file || YamlReader.Read(file, Problems) is not { } root)
        {
            return null;
        }

        return ModelFileReader.IsModel(root) ? ScenarioFor($"./{Path.GetFileName(path)}") : file;
    }

    /// <summary>It has no file name, so that messages about it name no line that the user cannot see.</summary>
    public static SourceFile ScenarioFor(string model)
    {
        string name = Path.GetFileNameWithoutExtension(model);
        return new SourceFile("", JsonDocuments.Map(("name", name), ("model", model)).ToText());
    }

    public Scenario? Resolve(SourceFile file, int? members = null, string? preset = null) =>
        ScenarioResolver.Resolve(file, Find, new Adjustments(members, preset), Problems);

    public void Check(ModelFile model) => ModelFileChecks.Run(model, Find, Problems);

    /// <summary>
    /// Finds the files of a scenario for a track, which has counts of its own. The track reports what is wrong.
    /// </summary>
    public void FindAllButCounts(SourceFile file)
    {
        var standIn = new Counts(
            [new Report(CountReader.AnyStart, 0)], Period.Week, IsCumulative: false, Incomplete: 0, Order: null
        );
        ScenarioResolver.Resolve(file, Find, new Adjustments(Counts: standIn), new ProblemList());
    }

    public Api.V1.ScenarioSource ToMessage(SourceFile file, int? members, string? preset = null) =>
        new()
        {
            Document = new Api.V1.Document { Name = file.Name, Text = file.Text },
            Files = { _named.ToDictionary(named => named.Key, named => named.Value.Condensed() ?? "") },
            Members = members ?? 0,
            Preset = preset ?? "",
        };

    /// <summary>Prints what was found, and returns whether it includes errors.</summary>
    public bool Report()
    {
        foreach (Problem problem in Problems.InFileOrder())
        {
            Console.Error.WriteLine(problem);
        }

        return Problems.HasErrors;
    }

    private UserFile? Find(string written)
    {
        if (_named.TryGetValue(written, out UserFile? known))
        {
            return known;
        }

        // A scenario written on Windows may use backslashes.
        string slashed = written.Replace('\\', '/');
        string relative = slashed.StartsWith("./", StringComparison.Ordinal) ? slashed[2..] : slashed;
        string found = Path.Combine(Path.GetDirectoryName(path) ?? "", relative);
        if (!File.Exists(found) || Read(found) is not { } file)
        {
            return null;
        }

        _named[written] = file;
        return file;
    }

    private UserFile? Read(string name)
    {
        try
        {
            // A spreadsheet may have it open.
            return UserFile.Of(name, () => new FileStream(name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Problems.Add(Place.StartOf(name), Findings.UnreadableFile(error.Message));
        }

        return null;
    }
}

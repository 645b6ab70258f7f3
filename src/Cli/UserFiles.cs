using ZikaCluster.Models;
using ZikaCluster.Models.Documents;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Resolution;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli;

/// <summary>Reads a user's file and those that it names, and keeps their text to send to a gateway.</summary>
internal sealed class UserFiles(string path)
{
    private readonly Dictionary<string, string> _named = [];

    public ProblemList Problems { get; } = new();

    /// <summary>Reads and checks a scenario, and prints what was found. Null if there are errors.</summary>
    public static (Api.V1.ScenarioSource Source, Scenario Scenario)? Check(string path, int? members = null)
    {
        var files = new UserFiles(path);
        SourceFile? file = files.Read();
        Scenario? scenario = file is null ? null : files.Resolve(file, members);
        return files.Report() || scenario is null ? null : (files.ToMessage(file!, members), scenario);
    }

    public SourceFile? Read() =>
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

    public void Check(ModelFile model) => ModelResolver.Check(model, Find, Problems);

    public Api.V1.ScenarioSource ToMessage(SourceFile file, int? members, string? preset = null) =>
        new()
        {
            Document = new Api.V1.Document { Name = file.Name, Text = file.Text },
            Files = { _named },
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

    private SourceFile? Find(string written)
    {
        // A scenario written on Windows may use backslashes.
        string slashed = written.Replace('\\', '/');
        string relative = slashed.StartsWith("./", StringComparison.Ordinal) ? slashed[2..] : slashed;
        string found = Path.Combine(Path.GetDirectoryName(path) ?? "", relative);
        if (!File.Exists(found) || Read(found) is not { } file)
        {
            return null;
        }

        _named[written] = file.Text;
        return file;
    }

    private SourceFile? Read(string name)
    {
        try
        {
            // UTF-16 takes two bytes a letter. Reading stops there, so that a huge or endless file is refused at once.
            using var reader = new BinaryReader(File.OpenRead(name));
            byte[] bytes = reader.ReadBytes((2 * Limits.FileBytes) + 3);
            if (reader.BaseStream.ReadByte() < 0)
            {
                return TextDecoder.Decode(name, bytes, Problems);
            }

            Problems.Add(Place.StartOf(name), Findings.FileTooLarge());
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Problems.Add(Place.StartOf(name), Findings.UnreadableFile(error.Message));
        }

        return null;
    }
}

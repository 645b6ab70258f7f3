using System.CommandLine;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Cli.Commands;

/// <summary>Writes out an example that is built into the program, with the schemas that editors complete it from.</summary>
internal static class InitCommand
{
    private const string Usual = "start";

    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write", DefaultValueFactory = _ => "." };
        var example = new Option<string>("--example")
        {
            Description = "One of start, tracking, what-if, towns, chance, decide, own-model, papers",
            HelpName = "NAME",
            DefaultValueFactory = _ => Usual,
        };
        var command = new Command("init", "Write a commented scenario that runs, or another example") { folder, example };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(example)));
        return command;
    }

    private static void Write(string folder, string example)
    {
        IEnumerable<string> folders = ShippedFiles.Under("examples")
            .Select(file => file.Name.Split('/')[0]);
        string[] names = [.. folders.Distinct()];
        if (!names.Contains(example))
        {
            throw new CommandException($"there is no example {Wording.Quote(example)}; {Wording.Suggest(example, names)}");
        }

        SourceFile[] files = [.. Under($"examples/{example}", folder)];
        string[] paths = [.. files.Select(file => file.Name)];
        if (paths.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new CommandException(
                $"{taken} is there already, so nothing was written; name another folder, as in 'zika init study'"
            );
        }

        IEnumerable<SourceFile> schemas = Under("schemas", Path.Combine(folder, "schemas"));
        IEnumerable<SourceFile> missingSchemas = schemas.Where(schema => !Path.Exists(schema.Name));
        foreach (SourceFile file in files.Concat(missingSchemas))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file.Name))!);
            File.WriteAllText(file.Name, WithSchemaLine(file));
        }

        SourceFile scenario = files.Last(file => IsScenario(file.Text));
        Console.WriteLine($"Wrote {Wording.List(paths)}.\nNext: zika run {scenario.Name}");
    }

    private static string WithSchemaLine(SourceFile file)
    {
        if (!file.Name.EndsWith(".yaml", StringComparison.Ordinal))
        {
            return file.Text;
        }

        string kind = IsScenario(file.Text) ? "scenario" : "model";
        return $"# yaml-language-server: $schema=schemas/{kind}.schema.json\n{file.Text}";
    }

    private static bool IsScenario(string text) =>
        text.Split('\n').Any(line => line.StartsWith("model:", StringComparison.Ordinal));

    // Each is named by the path that it is to have.
    private static IEnumerable<SourceFile> Under(string shipped, string folder)
    {
        string prefix = folder == "." ? "" : folder;
        return ShippedFiles.Under(shipped)
            .Select(file => file with { Name = Path.Combine(prefix, file.Name) });
    }
}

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
            Description = "One of start, tracking, what-if, own-model, papers",
            HelpName = "NAME",
            DefaultValueFactory = _ => Usual,
        };
        var command = new Command("init", "Write a commented scenario that runs, or another example") { folder, example };
        command.SetAction(parsed => Write(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(example)));
        return command;
    }

    private static void Write(string folder, string example)
    {
        string[] names = [.. ShippedFiles.Under("examples").Select(file => file.Name.Split('/')[0]).Distinct()];
        if (!names.Contains(example))
        {
            throw new CommandException($"there is no example {Wording.Quote(example)}; {Wording.Suggest(example, names)}");
        }

        (string Path, string Text)[] files = [.. Under($"examples/{example}", folder)];
        if (files.FirstOrDefault(file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new CommandException(
                $"{taken} is there already, so nothing was written; name another folder, as in 'zika init study'"
            );
        }

        foreach (
            (string path, string text) in files.Concat(
                Under("schemas", Path.Combine(folder, "schemas")).Where(schema => !Path.Exists(schema.Path))
            )
        )
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllText(
                path,
                path.EndsWith(".yaml", StringComparison.Ordinal)
                    ? $"# yaml-language-server: $schema=schemas/{(IsScenario(text) ? "scenario" : "model")}.schema.json\n{text}"
                    : text
            );
        }

        Console.WriteLine(
            $"Wrote {Wording.List(files.Select(file => file.Path))}.\nNext: zika run {files.Last(file => IsScenario(file.Text)).Path}"
        );
    }

    private static bool IsScenario(string text) =>
        text.Split('\n').Any(line => line.StartsWith("model:", StringComparison.Ordinal));

    private static IEnumerable<(string Path, string Text)> Under(string shipped, string folder) =>
        ShippedFiles.Under(shipped).Select(file => (Path.Combine(folder == "." ? "" : folder, file.Name), file.Text));
}

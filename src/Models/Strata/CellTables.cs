using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Strata;

/// <summary>Reads the files that <c>table(…)</c> names, each once. A path starts from the file that it stands in.</summary>
internal sealed class CellTables(ModelFile model, FileFinder findFile, ProblemList problems)
{
    private readonly Dictionary<(string Path, string Column), CellTable> _tables = [];
    private readonly Dictionary<(TableSyntax, string Folder, string Axes), Dictionary<string, double>> _cells = [];

    /// <summary>As listed, or else a column's distinct values in order, each with the place where it first stands.</summary>
    public ScalarNode[] LabelsOf(StratumEntry stratum)
    {
        if (stratum.Table is not { Place: var use } call)
        {
            return [.. stratum.Labels];
        }

        TableSyntax syntax = call.Syntax is TableSyntax { Fill: null } plain
            ? plain
            : throw new RefusalException(use, Findings.BadTableCall());
        CellTable table = Open(syntax, use);
        int column = table.Find(syntax.Column, use);
        IEnumerable<ScalarNode> all = table.Rows.Select(row => new ScalarNode(table.PlaceOf(row), table.Filled(row, column)));
        return [.. all.DistinctBy(label => label.Text)];
    }

    /// <summary>Null if the cell has no row, and the table has a fill.</summary>
    public double? Find(TableSyntax syntax, Place use, Axis[] axes, IEnumerable<string> labels)
    {
        string cell = string.Join(',', labels);
        if (CellsIn(syntax, use, axes).TryGetValue(cell, out double value))
        {
            return value;
        }

        return syntax.Fill is null ? throw new RefusalException(use, Findings.TableLacksCell(syntax.Path, cell)) : null;
    }

    /// <summary>For a number of people, which would not be given to a thousandth.</summary>
    public void WarnOfThousands(Formula value)
    {
        foreach (TableSyntax syntax in value.Syntax.Walk().OfType<TableSyntax>())
        {
            CellTable table = Open(syntax, value.PlaceOf(syntax));
            int column = table.Find(syntax.Column, value.PlaceOf(syntax));
            Row[] dotted = [.. table.Rows.Where(row => row[column].Contains('.'))];
            if (dotted.Length > 0 && dotted.All(row => NumberColumn.HasOneThousandsDot(row[column])))
            {
                problems.Add(table.PlaceOf(dotted[0]), Findings.DotReadAsDecimal(dotted[0][column]));
            }
        }
    }

    /// <summary>The labels of each cell that has a row, in an order that the rows' own does not change.</summary>
    public string[][] RowsIn(TableSyntax syntax, Place use, Axis[] axes)
    {
        IEnumerable<string> cells = CellsIn(syntax, use, axes).Keys;
        return [.. cells.Order(StringComparer.Ordinal).Select(cell => cell.Split(','))];
    }

    private Dictionary<string, double> CellsIn(TableSyntax syntax, Place use, Axis[] axes)
    {
        string indices = string.Join(',', axes.AsEnumerable());
        (TableSyntax, string, string) key = (syntax, model.FolderOf(use), indices);
        if (!_cells.TryGetValue(key, out Dictionary<string, double>? values))
        {
            values = _cells[key] = Read(Open(syntax, use), syntax.Column, axes, use);
        }

        return values;
    }

    private static Dictionary<string, double> Read(CellTable table, string heading, Axis[] axes, Place use)
    {
        int[] ofAxes = Array.ConvertAll(axes, axis => table.Find(HeadingOf(axis, table), use));
        int ofValues = table.Find(heading, use);
        string[] written = [.. table.Rows.Select(row => row[ofValues])];
        var numbers = new NumberColumn(written, table.Separator, holdsCounts: false);
        Dictionary<string, double> values = [];
        Dictionary<string, int> lines = [];
        foreach (Row row in table.Rows)
        {
            Place place = table.PlaceOf(row);
            IEnumerable<string> labels =
                axes.Zip(ofAxes, (axis, at) => KeyReader.RequireLabel(axis.Stratum, table.Filled(row, at), place));
            string cell = string.Join(',', labels);
            if (!lines.TryAdd(cell, row.Line))
            {
                throw new RefusalException(place, Findings.TableCellRepeated(cell, lines[cell]));
            }

            string text = table.Filled(row, ofValues);
            values[cell] = numbers.Read(text) ?? throw new RefusalException(place, Findings.TableCellNotANumber(text, heading));
        }

        return values;
    }

    // The column that gave a stratum its labels serves too.
    private static string HeadingOf(Axis axis, CellTable table)
    {
        bool lacksName = axis.Name == axis.Stratum.Name && !table.Has(axis.Name);
        string own = axis.Stratum.Column ?? axis.Name;
        return lacksName && table.Has(own) ? own : axis.Name;
    }

    private CellTable Open(TableSyntax syntax, Place use)
    {
        string path = SourceFile.PathFrom(model.FolderOf(use), syntax.Path);
        if (_tables.TryGetValue((path, syntax.Column), out CellTable? known))
        {
            return known;
        }

        SourceFile file = findFile(path) ?? throw new RefusalException(use, Findings.SeriesFileMissing(path));
        (file as UserFile)?.KeepText();
        if (file.Remark is { } remark)
        {
            Place start = Place.StartOf(file.Name);
            problems.Add(start, remark.Severity == Severity.Error ? throw new RefusalException(start, remark) : remark);
        }

        return _tables[(path, syntax.Column)] = CellTable.Parse(file, syntax.Column);
    }
}

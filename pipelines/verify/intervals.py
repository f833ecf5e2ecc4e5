"""Whether the table of an interval has just the rows that coverage claims."""

from catalog.store import schema

from .relations import RelationCheck


def interval_coverage(table: str, rows_up_to: str) -> RelationCheck:
    """`rows_up_to` is SQL for how many rows there should be up to {0}.

    Rows are counted in blocks, and only a block with too few is searched for those it lacks. Past
    the last row, a few missing ones stand for all.
    """
    (key,) = schema.key_of(schema.metadata.tables[table])

    def rows_in(low: str, high: str) -> str:
        return f"({rows_up_to.format(high)}) - ({rows_up_to.format(f'({low} - 1)')})"

    query = f"""
        WITH claims AS (
            SELECT
                greatest(as_bound(low), 1) AS low,
                least(as_bound(high), (SELECT coalesce(max({key}), 0) + 7 FROM {table})) AS high
            FROM coverage WHERE source = '{table}'
        ),
        blocks AS (
            SELECT
                block, greatest(low, block * 4096) AS low, least(high, block * 4096 + 4095) AS high
            FROM (SELECT *, unnest(range(low // 4096, high // 4096 + 1)) AS block FROM claims)
        ),
        counted AS (SELECT {key} // 4096 AS block, count(*) AS found FROM {table} GROUP BY ALL),
        wanted AS (
            SELECT unnest(range(low, high + 1)) AS {key}
            FROM blocks LEFT JOIN counted USING (block)
            WHERE found IS DISTINCT FROM {rows_in("low", "high")}
        )
        SELECT '{table} {key} = ' || {key} || ': claimed by coverage, and missing'
        FROM wanted ANTI JOIN {table} USING ({key}) WHERE {rows_in(key, key)} = 1
        UNION ALL
        SELECT '{table} {key} = ' || {key} || ': not claimed by coverage'
        FROM {table} WHERE {key} > (SELECT coalesce(max(high), 0) FROM claims)
    """
    return RelationCheck(f"{table}_coverage", (table,), [query], is_mendable=True)

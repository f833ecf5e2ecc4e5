"""Record what the installed release makes and prints: `python -m tests.released.record`.

Run it once for each release, with that release installed and $OLDEST_DUCKDB_SHELL set. Later
versions are held to the record.
"""

import inspect
import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
from typer.main import get_command

import catalog
from catalog.pipelines.cli.main import make_app
from catalog.web.app import create_app
from tests.commands import shell

BOUNDS = "--max-n 6 --max-term 2 --max-m 5 --members 3 --max-d 300 --census 2000"
BOUNDS += " --orders 3000"
MAKING = [
    f"build {BOUNDS}",
    "add d 1000099 100000039",
    f"add palindromes 2,5,5,2 {2**200 + 1}",
    "snapshot create 1.0.0 --author pell-catalog --license CC0-1.0",
]
USERS_OWN = """
    CREATE TABLE mine AS SELECT 61::BIGNUM AS d, 'Fermat' AS note;
    CREATE VIEW my_units AS SELECT note, x FROM mine JOIN units USING (d);
    CREATE MACRO twice(x) AS x + x;
"""
QUERIES = [
    "class_number_counts -p primes=true",
    "class_number_one_by_period -p length=3",
    "constant_sleepers -p n=2 -p k=1",
    "creepers -p m=3",
    "d_where -p length=7 -p prime=true -p max_d=2000",
    "d_where -p min_d=50 -p max_d=200 -p modulus=4 -p residue=1 -p class_number=1",
    "d_with_palindrome -p palindrome=2,2 -p max_d=500",
    "d_with_period -p length=7",
    "family_fields -p palindrome=2,2",
    "fields_with_class_number -p class_number=3 -p max_radicand=500",
    "least_d_by_palindrome -p max_n=4",
    "least_d_by_period -p primes=true",
    "least_field_by_class_number",
    "negative_pell -p max_d=100",
    "not_of_minimal_type -p class_number=1",
    "palindromes_without_sqrt -p max_n=4",
    "pell_records",
    "period_counts",
    "period_records",
    "sleeper_formulas -p length=7 -p kind=radicand -p max_d=300",
    "sleeper_formulas -p palindrome=2,2",
    "sleepers -p length=6",
]
STATEMENTS = [
    "FROM entries WHERE d < 200 ORDER BY family, k",
    "FROM units WHERE d = 100000039",
    "FROM census ORDER BY d LIMIT 50",
    "FROM orders ORDER BY discriminant LIMIT 50",
    "FROM fields WHERE discriminant > 2900 ORDER BY discriminant",
    "SELECT d, pell_x * pell_x - d * pell_y * pell_y, pell_x // 7, pell_y % 11 FROM units "
    "WHERE d < 200 ORDER BY d",
    "FROM my_units",
    "SELECT twice(d) AS a, big_mul(x, x) - big_mul(d, big_mul(y, y)), big_mod(d, 8), "
    "big_div(x, 7), big_digits(x), expansion_text(a0, period) FROM entries ORDER BY d, k LIMIT 40",
    "SELECT d % 4, count(*), avg(period_length) FROM proved_periods() GROUP BY ALL ORDER BY ALL",
    "SELECT d, ln(x) * 2, d ^ 0.5, x / y, floor(sqrt(d)) FROM units WHERE d < 1e2 ORDER BY d",
    "SELECT 'a,\"b\"' AS text, '' AS empty, NULL AS nothing, 1e-7 AS small, [1, NULL] AS list",
    "SELECT d, gcd(pell_x + 1, d), lcm(pell_y, 12), gcd(12, 18), isqrt(pell_x), is_square(d + 3), "
    "kronecker(d, 15), valuation(pell_y, 2), powmod(pell_x, d, 1009) FROM units WHERE d < 70 "
    "ORDER BY d",
    "SELECT d, is_prime(d), factor(d), period(d), period_length(d), unit_mod(4 * d, 10).v, "
    "class_number(4 * d), class_group(4 * d) FROM range(390, 405) AS t(d) ORDER BY d",
    "SELECT is_prime(2::BIGNUM^61 - 1), factor(-360), factor('91'), isqrt(1e6), class_number(7)",
    "SELECT d, pell_x ^ 2, abs(-x), 2 ^ 70, period_length ^ 3, d ^ -1, period[d % 2 + 1], "
    "floor(pell_y * sqrt(d)) FROM units JOIN expansions USING (d) WHERE d IN (7, 61) ORDER BY d",
]
# What a plain shell is asked, of the catalogue and of a snapshot's load.sql.
IN_A_SHELL = [
    "FROM class_number_counts(primes := true)",
    "FROM class_number_one_by_period(3, 2000)",
    "FROM constant_sleepers(n := 2, k := 1)",
    "FROM creepers(3)",
    "FROM d_where(length := 7, prime := true, max_d := 10000000)",
    "FROM d_with_palindrome('[2,2]', max_d := 500)",
    "FROM d_with_period(7)",
    f"FROM d_with_period(7, max_d := {10**30})",
    "FROM family_fields('[2,2]')",
    "FROM fields_with_class_number(3, max_radicand := 500)",
    "FROM least_d_by_palindrome(max_n := 4)",
    "FROM least_d_by_period(true, 1000)",
    "FROM least_field_by_class_number()",
    "FROM negative_pell(100)",
    "FROM not_of_minimal_type(class_number := 1)",
    "FROM palindromes_without_sqrt(max_n := 4)",
    "FROM pell_records(max_d := 100000)",
    "FROM period_counts()",
    "FROM period_records()",
    "FROM sleeper_formulas(length := 3, max_d := 300)",
    "FROM sleepers(length := 6)",
    "SELECT count(*), max(d) FROM known_periods()",
    "SELECT count(*), max(d) FROM proved_periods(max_d := 5000)",
    "SELECT count(*) FROM proved_fields(max_radicand := 500)",
    "SELECT complete_to('range'), complete_to('census'), complete_to('orders'), as_bound(1e30)",
    "SELECT big_mul(pell_x, pell_y), big_div(pell_x, 7), big_mod(pell_x, 7), big_digits(pell_x), "
    "pell_x % 4, big_is_odd(x), as_bignum('12'), expansion_text(a0, period) "
    "FROM units JOIN expansions USING (d) WHERE d = 181",
]
# Only formats for programs: `table` and standard error are for people, and may be reworded.
COMMANDS = [
    *(f"query {each} --format {kind}".split() for each in QUERIES for kind in ("csv", "json")),
    *(
        ["sql", each, "--format", kind]
        for each in STATEMENTS
        for kind in ("csv", "jsonl", "gp", "sage", "magma", "latex")
    ),
    *(
        ["show", each, "--convergents", "3", "--format", "json"]
        for each in ("61", "2^31-1", "(-7+√19)/5", "[0; (2,5,5,2,74)]", r"[3; \overline{1,1,6}]")
    ),
    *(["field", each, "--format", "json"] for each in ("229", "79", "2.2.61.1", "(1+√45)/2")),
    *(
        ["pell", *each, "--format", kind]
        for each in (["13", "27"], ["34", "-1"], ["2*x**2 == y**2 + 1", "--count", "3"])
        for kind in ("csv", "json")
    ),
    *(
        ["pell", each, *flags, "--format", kind]
        for each in ("3x^2 - 5y^2 = 7", "x(x+1)/2 = y^2", "2x^2 + 5xy - y^2 + 3x - 4y = 5")
        for flags in ([], ["--count", "4"])
        for kind in ("csv", "json")
    ),
    *(
        ["formula", each, "--format", "json"]
        for each in ("n^2+2n", "n^2+4", "n^2+3", "n^3+2", "k^4+2k", "25j^2 + 64j + 41")
    ),
    *(
        ["formula", "(2^n+3)^2-8", "--range", "1..8", "--format", kind]
        for kind in ("csv", "json", "bfile")
    ),
    *map(
        str.split,
        [
            "show 45/16 --format json",
            "pell 61 -4 --nth 9 --format csv",
            "pell 2 --count 10 --format bfile",
            "family 2,5,5,2 --k -11..-9 --a0 1 --format json",
            "family --n 2 --m 2 --format json",
            "family --fibonacci-word 1,2,3 --k 5 --format json",
            "family 1,1,2m,1,1 --k m+2 --format json",
            "family 2,2 --k j --format json",
            "family a,b,a --format json",
            "family --n 2 --m m --k 1 --format json",
            "show 7 --steps --format json",
            "search --period 7 --max-d 3000 --format bfile",
            "search --least --max-d 1000 --format csv",
            "query d_with_period -p length=7 -p max_d=300 --format bfile",
        ],
    ),
]
CALLS = [
    "catalog.sqrt_expansion(19)",
    "catalog.least_unit(61), catalog.least_unit(61).positive()",
    "catalog.least_unit(7) * 2, catalog.least_unit(7) + (0,)",
    "catalog.family([2, 2]).member(2).expansion()",
    "catalog.family([2, 5, 5, 2]).least_sqrt().fundamental_unit().least_whole_power()",
    "catalog.member_of_radicand(41), catalog.member_of_discriminant(164)",
    "[catalog.write_template(each.template) for each in catalog.sleepers(catalog.family([2, 2]))]",
    "catalog.constant_expansion(n=2, m=2, k=2), catalog.constant_member(2, 2, 2)",
    "catalog.constant_pell(3, 1, 2), catalog.constant_negative_pell(2, 2, 1)",
    "catalog.fibonacci_polynomial(9, 2), catalog.fibonacci_word_palindrome(1, 2, 3)",
    "catalog.expand(catalog.parse_number('(3 - sqrt(11))/7'))",
    "catalog.expand(number=catalog.quadratic_irrational(1, 5, 2), max_period=9).convergents(3)",
    "catalog.continued_fraction([0], [2, 5, 5, 2, 74]).value()",
    "catalog.write_continued_fraction(catalog.continued_fraction([3], [1, 6]), latex=True)",
    "list(catalogue.query('d_with_period', length=7, max_d=300))",
    "catalogue.query('d_with_period', length=7, max_d=300).completeness",
    "list(catalogue.run_saved('negative_pell', {}, limit=3).rows)",
    "list(catalogue.sql(\"SELECT x, y FROM units WHERE d = getvariable('d')\", d=61))",
    "list(catalogue.sql('SELECT d * 0.5 FROM units WHERE d = 61', allow_inexact=True).rows)",
    "catalogue.sql('FROM entries').columns",
    "catalogue.coverage()[:3]",
    "catalog.field(229), catalog.field(79).class_group",
    "catalog.pell(61, -4).classes, catalog.pell(13, 27).nth(9), list(catalog.pell(2).first(3))",
    "catalog.pell(10, 9).trivial, catalog.pell(10, 9).unit",
    "catalog.least_unit(2).power(5).times(catalog.least_unit(2).inverse())",
    "tuple(catalog.parse_number('(1+√5)/2')), catalog.parse_number('√7') == (0, 7, 1)",
    "list(catalog.search(period=7, max_d=300))",
    "catalog.radicand_formula(catalog.family('2,2')).d",
    "[(f.a_n, f.k_min, f.k_min.at(m=5), f.a_n.to_sympy()) for f in [catalog.family('1,1,2m,1,1')]]",
    "[each.radicand for each in catalog.family('1,1,2m,1,1').members('m + 2')]",
    "catalog.lettered_family([2, 2]).a_n, (catalog.parse_formula('n(n+1)/2') * 4 - 1) ** 2",
    "[(each.modulus, each.a0, each.period) for each in catalog.formula('n^2 + 4').classes]",
    "catalog.formula('n^2 + 3').verdict, catalog.formula('n^3 + 2').verdict",
    "[row.alpha_period_length for row in catalog.formula('(2^n+3)^2 - 8', range(1, 5))]",
    "[list(catalog.pell('3x^2 - 5y^2 = 7').first(3)), catalog.pell('x(x+1)/2 = y^2').nth(4)]",
    "catalog.pell('3x^2 - 5y^2 = 7').representatives",
    "list(catalogue.sql('SELECT factor(pell_y) FROM units WHERE d = 61').rows)",
]
# A page is for people, so only where it leads is held. A download is for programs.
PAGES = [
    *("/", "/queries", "/dictionary", "/figures", "/figures/periods", "/figures/periods.pdf"),
    *("/d/61", "/d/61?convergents=5", "/number?x=45/16", "/number?x=(1%2Bsqrt(5))/2"),
    *("/family/2,2", "/family/2,2?k=0..20", "/family/[]", "/family?d=61"),
    *("/field/229", "/field/2.2.229.1", "/field?x=79"),
    *("/pell?d=13&n=27", "/pell?d=2&count=5", "/pell?d=61&n=-4&nth=9"),
    *("/formula?f=n^2%2B4", "/formula?f=n^2%2B3&range=1..20", "/family/1,1,2m,1,1", "/pell"),
    *("/d/7?steps=1", "/query/d_where?length=7", "/query/sleeper_formulas?length=3"),
    *("/query/d_with_period?length=7", "/query/period_counts?page=2", "/sql?q=FROM+coverage"),
    *(f"/search?q={each}" for each in ("61", "2,2", "Q(sqrt(229))", "61+-4", "period+7")),
    *(f"/search?q={each}" for each in ("class+number+3", "negative_pell", "field+61", "45/16")),
]
DOWNLOADS = [
    "/query/d_with_period?length=7&format=csv",
    "/sql?q=FROM+orders+ORDER+BY+ALL+LIMIT+60&format=json",
    "/pell?d=13&n=27&count=60&format=csv",
]


def flags_of(command, name="catalog"):
    """Each command's options, with the choices of those that have any."""
    found = {
        name: {
            flag: list(map(str, getattr(each.type, "choices", ())))
            for each in command.params
            for flag in each.opts
        }
    }
    for word, inner in getattr(command, "commands", {}).items():
        found |= flags_of(inner, f"{name} {word}")
    return found


def public_names():
    """The parameters of each public function and method, and no parameters for other names."""
    from catalog.store.catalogue import Catalogue

    named = {name: getattr(catalog, name) for name in catalog.__all__} | {"Catalogue": Catalogue}
    for name, value in list(named.items()):
        if inspect.isclass(value):
            named |= {f"{name}.{key}": each for key, each in vars(value).items() if key[0] != "_"}
    return {
        name: list(inspect.signature(value).parameters) if inspect.isfunction(value) else []
        for name, value in named.items()
    }


def columns_in(connection):
    return connection.execute(
        "SELECT table_name, list(column_name || ' ' || data_type ORDER BY column_index) "
        "FROM duckdb_columns() WHERE NOT internal GROUP BY ALL"
    ).fetchall()


def macros_in(connection):
    return connection.execute(
        "SELECT function_name, parameters FROM duckdb_functions() WHERE NOT internal"
    ).fetchall()


def visit(client, address):
    """The address at which a page ends up, and what it holds."""
    response = client.get(address, follow_redirects=True, buffered=True)
    assert response.status_code == 200, address
    return response.request.full_path, response.data.decode(errors="replace")


def asked_in_a_shell(statement, snapshot=None):
    """The lines that a plain shell prints, from the catalogue or from a snapshot's folder."""
    if snapshot:
        return shell("-c", ".read load.sql", "-c", statement, cwd=snapshot)
    return shell("-readonly", "catalog.duckdb", "-c", statement)


def _printed(arguments):
    command = [Path(sys.executable).with_name("catalog"), *arguments]
    return subprocess.check_output(command).decode()


def _record():
    for words in MAKING:
        _printed(words.split())
    with duckdb.connect("catalog.duckdb") as connection:
        connection.execute(USERS_OWN)
        stored = {"columns": dict(columns_in(connection)), "macros": dict(macros_in(connection))}
    with catalog.open_catalogue() as catalogue:
        calls = {
            call: repr(eval(call, {"catalog": catalog, "catalogue": catalogue})) for call in CALLS
        }
    client = create_app(Path("catalog.duckdb")).test_client()
    return stored | {
        "pages": {address: visit(client, address)[0] for address in PAGES},
        "downloads": {address: visit(client, address)[1] for address in DOWNLOADS},
        "bounds": BOUNDS,
        "commands": [(arguments, _printed(arguments)) for arguments in COMMANDS],
        "calls": calls,
        "shell": {statement: asked_in_a_shell(statement) for statement in IN_A_SHELL},
        "flags": flags_of(get_command(make_app())),
        "names": public_names(),
    }


def _anonymous(member):
    member.mtime = member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


if __name__ == "__main__":
    archive = Path(__file__).resolve().with_name(f"{catalog.__version__}.tar.xz")
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        Path("record.json").write_text(json.dumps(_record(), indent=1))
        with tarfile.open(archive, "x:xz") as packed:
            packed.add(".", filter=_anonymous)

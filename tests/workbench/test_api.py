"""The JSON API, and its description in OpenAPI."""

import io
import json

import docx
import jsonschema
import pytest
from openapi_spec_validator import validate

import rulec

EVALUATE = "/api/evaluate/execution_fee"
CASE = {"capacity": "market_maker", "contracts": 1000, "monthly_volume": "50,000"}


def conforms(client, path, method, reply):
    described = client.get("/openapi.json").json()
    success = described["paths"][path][method]["responses"]["200"]
    response = success if reply.status_code == 200 else described["components"]["responses"]["Fault"]
    jsonschema.validate(reply.json(), response["content"]["application/json"]["schema"])
    return reply.json()


def test_versions_can_be_given_back(client):
    listed = conforms(client, "/api/versions", "get", client.get("/api/versions"))
    assert [(one["number"], one["status"], one["operative"]) for one in listed["filings"]] == [
        ("SR-EX-2024-001", "effective", "2024-03-01"),
        ("SR-EX-2024-002", "pending", None),
    ]
    for name in (listed["baselines"][0]["at"], listed["filings"][1]["before"], listed["filings"][1]["after"]):
        assert client.get("/api/decisions", params={"at": name}).json()["version"] == name


def test_decisions_are_those_of_the_command(client, cli, example):
    listed = conforms(client, "/api/decisions", "get", client.get("/api/decisions"))
    assert listed == json.loads(cli("eval", "--json", "--rules", example).stdout)


@pytest.mark.parametrize("explain", [False, True])
def test_evaluate_gives_what_the_command_gives(client, cli, example, explain):
    reply = client.post(EVALUATE, json={"inputs": CASE, "at": "SR-EX-2024-002", "explain": explain})
    pairs = [f"{name}={value}" for name, value in CASE.items()]
    if explain:
        pairs.append("--explain")
    printed = cli("eval", "execution_fee", *pairs, "--at", "SR-EX-2024-002", "--json", "--rules", example)
    assert conforms(client, EVALUATE, "post", reply) == json.loads(printed.stdout)
    assert reply.json()["outputs"] == {"tier": 3, "rate": "0.3521875", "fee": "264.14"}


def test_json_figures_stay_exact(bx):
    body = '{"inputs": {"side": "buy", "nbo": 1.10, "limit_price": 1.65000000000000000001}}'
    answer = bx.post("/api/evaluate/order_price_protection", content=body).json()
    assert answer["inputs"]["limit_price"] == "1.65000000000000000001"
    assert answer["outputs"]["rejected"] is True


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_body_as_windows_saves_it(client, encoding):
    reply = client.post(EVALUATE, content=json.dumps({"inputs": CASE}, indent=1).encode(encoding))
    assert reply.json()["outputs"]["fee"] == "301.88"


@pytest.mark.parametrize(
    ("body", "status", "fields"),
    [
        (
            {"inputs": {**CASE, "contracts": 1.5, "capacity": "x"}},
            422,
            ["inputs.capacity", "inputs.contracts"],
        ),
        ({"inputs": {**CASE, "contrats": 1}}, 422, ["inputs.contrats"]),
        ({"inputs": {"capacity": "firm", "contracts": 1}}, 422, ["inputs.monthly_volume"]),
        ({"inputs": {**CASE, "contracts": float("nan")}}, 422, ["inputs.contracts"]),
        ({"inputs": {**CASE, "capacity": {"a": ["\ud800"]}}}, 422, ["inputs.capacity"]),
        ({"inputs": [1]}, 422, ["inputs"]),
        ({"inputs": CASE, "at": "SR-EX-2024-009"}, 404, ["at"]),
        ({"inputs": CASE, "at": "2024-02-30"}, 422, ["at"]),
        ({"inputs": CASE, "at": " "}, 404, ["at"]),
        ({"inputs": CASE, "at": 2024}, 422, ["at"]),
        ({"inputs": CASE, "explain": "yes"}, 422, ["explain"]),
        ({"inputs": CASE, "version": "2024-01-02"}, 422, ["version"]),
        ([], 422, ["body"]),
        (b"", 400, ["body"]),
        (b"{", 400, ["body"]),
        (b'{"at": "today", "at": "2024-01-02"}', 400, ["body"]),
        pytest.param(b"[" * 100_000, 400, ["body"], id="deep"),
        pytest.param(b"9" * 100_000, 400, ["body"], id="long"),
    ],
)
def test_a_bad_body_names_the_field(client, body, status, fields):
    reply = client.post(EVALUATE, content=body if isinstance(body, bytes) else json.dumps(body))
    assert reply.status_code == status
    assert [one["field"] for one in conforms(client, EVALUATE, "post", reply)["diagnostics"]] == fields


@pytest.mark.parametrize(
    ("address", "status", "field"),
    [
        ("/api/decisions?at=1999-01-01", 404, "at"),
        ("/api/decisions?At=2024-01-02", 422, "At"),
        ("/api/decisions?at=today&at=2024-01-02", 422, "at"),
        ("/api/diff", 422, "filing"),
        ("/api/diff?before=2024-01-02", 422, "after"),
        ("/api/diff?before=2024-01-02&after=nonsense", 404, "after"),
        ("/api/diff?filing=2024-01-02", 404, "filing"),
        ("/api/diff?filing=SR-EX-2024-001&after=today", 422, "after"),
        ("/api/diff?filing=SR-EX-2024-001&quick=perhaps", 422, "quick"),
        ("/api/exhibit?filing=SR-EX-2024-001&format=rtf", 422, "format"),
        ("/api/exhibit?filing=SR-EX-2024-001&exhibit=4", 404, "exhibit"),
        ("/api/exhibit?filing=SR-EX-2024-001&exhibit=x", 422, "exhibit"),
        ("/api/exhibit?filing=SR-EX-2024-001&tracked=true", 422, "tracked"),
        ("/api/exhibit?before=2024-01-02&after=today&full=true", 422, "full"),
        (EVALUATE, 405, "method"),
        ("/api/nothing", 404, "path"),
    ],
)
def test_a_bad_query_names_the_field(client, address, status, field):
    reply = client.get(address)
    assert (reply.status_code, reply.json()["diagnostics"][0]["field"]) == (status, field)


def test_an_unknown_decision(client):
    reply = client.post("/api/evaluate/execution_fees", json={})
    (found,) = reply.json()["diagnostics"]
    assert (reply.status_code, found["field"], found["help"]) == (
        404,
        "decision",
        "did you mean `execution_fee`?",
    )


def test_diff_waits_for_the_proofs_unless_it_is_quick(client, example):
    quick = client.get("/api/diff?filing=SR-EX-2024-001&quick=true").json()
    assert quick["decisions"][0]["verdict"] == "unknown"
    full = conforms(client, "/api/diff", "get", client.get("/api/diff?filing=SR-EX-2024-001"))
    assert (
        full["provisions"]
        == json.loads(json.dumps(rulec.load(example).diff("SR-EX-2024-001").to_json()))["provisions"]
    )
    witness = full["decisions"][0]["witnesses"][0]
    for side in ("before", "after"):
        assert (
            client.post(EVALUATE, json={"inputs": witness["inputs"], "at": full[side]}).json()["outputs"]
            == witness[side]
        )
    assert witness["before"] != witness["after"]


@pytest.mark.parametrize("format", ["text", "markdown", "html"])
def test_exhibits_are_those_of_the_python_api(client, example, format):
    reply = client.get("/api/exhibit", params={"filing": "SR-EX-2024-002", "exhibit": 4, "format": format})
    assert reply.text == rulec.load(example).exhibit("SR-EX-2024-002", exhibit=4, format=format)


def test_downloads(client):
    pdf = client.get("/api/exhibit?filing=SR-EX-2024-001&format=pdf")
    assert pdf.content.startswith(b"%PDF")
    assert pdf.headers["content-disposition"] == 'attachment; filename="SR-EX-2024-001-Exhibit-5.pdf"'
    word = client.get("/api/exhibit?before=2024-01-02&after=SR-EX-2024-002&format=docx")
    assert any(
        "Market Maker pays 12.5%" in one.text for one in docx.Document(io.BytesIO(word.content)).paragraphs
    )


def test_the_description_is_valid_and_fits_real_cases(bx):
    described = bx.get("/openapi.json").json()
    validate(described)
    version = bx.watch.current().save.book.at()
    examples = [example for provision in version.snapshot.walk() for example in provision.content.examples]
    tried = set()
    for example in examples:
        if example.at or example.fails or example.decision.text in tried:
            continue
        path = f"/api/evaluate/{example.decision.text}"
        operation, answer = (
            described["paths"][path]["post"],
            bx.post(path, json={"inputs": example.given}).json(),
        )
        jsonschema.Draft202012Validator(
            operation["responses"]["200"]["content"]["application/json"]["schema"]
        ).validate(answer)
        request = jsonschema.Draft202012Validator(
            operation["requestBody"]["content"]["application/json"]["schema"]
        )
        request.validate({"inputs": answer["inputs"]})
        assert not request.is_valid({"inputs": {"no_such_input": 1}})
        tried.add(example.decision.text)
    assert tried == set(version.decisions)


def test_broken_files_give_no_stale_answer(client, edit):
    assert client.post(EVALUATE, json={"inputs": CASE}).status_code == 200
    edit("SR-EX-2024-001", "cap: 750", "cap: [750")
    for reply in (
        client.post(EVALUATE, json={"inputs": CASE}),
        client.get("/api/exhibit?filing=SR-EX-2024-001"),
    ):
        assert reply.status_code == 409
        assert reply.json()["diagnostics"][0]["file"].endswith("SR-EX-2024-001.yaml")
    edit("SR-EX-2024-001", "cap: [750", "cap: 100")
    assert client.post(EVALUATE, json={"inputs": CASE}).json()["outputs"]["fee"] == "40.25"


def test_the_memo_downloads_as_word(client):
    reply = client.get("/api/memo", params={"filing": "SR-EX-2024-001", "format": "docx"})
    assert 'filename="SR-EX-2024-001-Memo.docx"' in reply.headers["content-disposition"]
    assert "Who Is Affected" in [found.text for found in docx.Document(io.BytesIO(reply.content)).paragraphs]
    assert client.get("/api/memo").status_code == 422

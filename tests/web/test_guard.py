"""These go through Flask's test client, so no socket is opened whatever the address."""

import pytest

from glcpipe.web import server
from glcpipe.web.guard import Guard


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("127.0.0.1:8000", 200),
        ("localhost:8000", 200),
        ("[::1]:8000", 200),
        ("other.invalid", 400),
        ("localhost.other.invalid:8000", 400),
    ],
)
def test_host(client, host, status):
    assert client.get("/", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost"}, 303),
        ({"Origin": "http://localhost:81"}, 403),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_origin(client, paused, headers, status):
    response = client.post("/examples", data={"example": "run-42"}, headers=headers)
    assert response.status_code == status


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "lab.invalid"])
def test_another_address_needs_a_token(glc, monkeypatch, tmp_path, host):
    monkeypatch.delenv("GLC_TOKEN", raising=False)
    monkeypatch.setattr(server, "listen", lambda *_: pytest.fail("It would have listened."))
    result = glc("serve", "--host", host, "--data", tmp_path)
    assert result.exit_code == 2
    assert "--token" in result.stderr


def test_the_token_guards_every_page(tmp_path):
    client = server.create_app(tmp_path, Guard("lab.invalid", "sésame")).test_client()
    for address in ("/", "/template.xlsx", "/runs/1", "/?token=", "/?token=wrong"):
        assert client.get(address).status_code == 401
    assert client.post("/examples", data={"example": "run-42"}).status_code == 401

    entry = client.get("/?token=sésame")

    assert (entry.status_code, entry.location) == (303, "/")
    assert "HttpOnly" in entry.headers["Set-Cookie"]
    assert client.get("/").status_code == 200


def test_a_script_gives_the_token_as_a_bearer(tmp_path):
    client = server.create_app(tmp_path, Guard(token="secret")).test_client()
    assert client.get("/", headers={"Authorization": "Bearer secret"}).status_code == 200
    assert client.get("/", headers={"Authorization": "Bearer other"}).status_code == 401

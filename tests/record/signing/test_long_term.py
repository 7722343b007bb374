"""Time stamps and long-term validation data, from servers that the tests start."""

import io
import ipaddress
import os
import ssl
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import urlsplit

import pytest
from asn1crypto import keys as asn1_keys
from asn1crypto import tsp
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import PdfTimeStamper
from pyhanko.sign.timestamps import DummyTimeStamper

from calcgen.app.screens.screen import SigningMeans
from calcgen.record.audit.certificates import Trust, read_trust
from tests.app.screens.using import Desk
from tests.record.office import (
    DAY,
    NOW,
    R0,
    calcgen,
    done,
    holder,
    ocsp_answer,
    refused,
    revocation_list,
    said,
    trusting,
)


@pytest.fixture(scope="module")
def authority():
    usage = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    return holder("Clock TSA", rsa.generate_private_key(65537, 2048), extension=usage)


@pytest.fixture
def stamper(authority):
    formats = serialization.Encoding.DER, serialization.PrivateFormat.PKCS8
    key = authority.key.private_bytes(*formats, serialization.NoEncryption())
    return DummyTimeStamper(
        asn1_x509.Certificate.load(authority.der), asn1_keys.PrivateKeyInfo.load(key)
    )


@pytest.fixture
def served():
    """What the server gives at each path, besides time stamps. It notes what it is asked."""
    return {"asked": []}


@contextmanager
def serving(stamper, served, tls=None):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            served["asked"].append(self.path)
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            path = urlsplit(self.path).path or "/"
            reply = {"/other": b"<html>", **served}.get(path)
            if path == "/":
                reply = stamper.request_tsa_response(tsp.TimeStampReq.load(body)).dump()
            self.send_response(200 if reply else 500)
            self.end_headers()
            self.wfile.write(reply or b"")

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        if tls:
            running.socket = tls.wrap_socket(running.socket, server_side=True)
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield f"{'https' if tls else 'http'}://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.fixture(autouse=True)
def no_proxy_but_the_tests_own(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


@pytest.fixture
def server(stamper, served):
    with serving(stamper, served) as address:
        yield address


def test_a_time_stamp_counts_if_its_authority_is_trusted(
    at, keys, people, authority, server, audited
):
    folder = at("checked")
    done("sign", folder, "--as", "approver", "--key", keys / "approver.p12", "--timestamp", server)
    record = (folder / R0).read_bytes()
    found = audited(record, trusting(*people.values(), authority))
    assert [signer.time_stamp for signer in found.signers] == ["", "", "Clock TSA"]
    assert found.verdict == "verified" and "time-stamped by Clock TSA" in said(found, "signers")
    assert "own claim (the time stamp of Clock TSA is not trusted)" in said(
        audited(record), "signers"
    )


def test_a_trusted_time_stamp_outweighs_the_signers_clock(
    at, people, authority, stamper, server, audited
):
    folder, brief = at("checked"), holder("C. Approver", valid=(-DAY, DAY / 4))
    stamper.fixed_dt = NOW + DAY / 2
    done(
        "sign",
        folder,
        "--as",
        "approver",
        "--key",
        brief.saved(folder / "k.p12"),
        "--timestamp",
        server,
    )
    found = audited((folder / R0).read_bytes(), trusting(*people.values(), brief, authority))
    assert "C. Approver, expired on" in said(found, "signers")


@pytest.mark.parametrize("address", ["{}/down", "{}/other", "not an address"])
def test_no_time_stamp_means_no_signature(at, keys, pdfs, server, address):
    folder = at("checked")
    options = "--key", keys / "approver.p12", "--timestamp", address.format(server)
    assert "got no time stamp" in refused("sign", folder, "--as", "approver", *options)
    assert (folder / R0).read_bytes() == pdfs.checked


def test_a_document_time_stamp_added_later_breaks_nothing(at, keys, stamper):
    folder = at("reissued")
    writer = IncrementalPdfFileWriter(io.BytesIO((folder / R0).read_bytes()))
    (folder / R0).write_bytes(PdfTimeStamper(stamper).timestamp_pdf(writer, "sha256").getvalue())
    ran = calcgen("verify", folder, "--trust", keys, "--strict")
    assert ran.code == 0 and "Clock TSA added a time stamp" in ran.out


def approve(folder, key, address):
    return calcgen("sign", folder, "--as", "approver", "--key", key, "--timestamp", address)


def test_the_request_goes_through_a_proxy(at, keys, stamper, served, server, monkeypatch):
    monkeypatch.setenv("HTTP_PROXY", server)
    with serving(stamper, direct := {"asked": []}) as address:
        assert approve(at("checked"), keys / "approver.p12", address).code == 0
    assert set(served["asked"]) == {address} and direct["asked"] == []


@pytest.mark.parametrize("variable", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_firms_own_root_is_trusted(at, keys, stamper, served, tmp_path, monkeypatch, variable):
    names = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
    firm, pem = holder("Firm", ca=True, also=[names]), serialization.Encoding.PEM
    key = firm.key.private_bytes(
        pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (tmp_path / "root.pem").write_bytes(firm.certificate.public_bytes(pem))
    (tmp_path / "key.pem").write_bytes(key)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "root.pem", tmp_path / "key.pem")
    folder = at("checked")
    with serving(stamper, served, tls) as address:
        assert "certificate verify failed" in approve(folder, keys / "approver.p12", address).err
        monkeypatch.setenv(variable, str(tmp_path / "root.pem"))
        assert approve(folder, keys / "approver.p12", address).code == 0


@pytest.fixture
def card(server, served, tmp_path):
    """A key whose file has no other certificate, and whose authorities are on the server."""

    def at(method, path):
        return x509.AccessDescription(method, x509.UniformResourceIdentifier(server + path))

    access = x509.oid.AuthorityInformationAccessOID
    root = holder("Root CA", ca=True)
    point = x509.DistributionPoint(
        [x509.UniformResourceIdentifier(f"{server}/root.crl")], *[None] * 3
    )
    places = [x509.AuthorityInformationAccess([at(access.CA_ISSUERS, "/root.cer")])]
    office = holder(
        "Office CA", issuer=root, ca=True, also=[*places, x509.CRLDistributionPoints([point])]
    )
    places = [at(access.CA_ISSUERS, "/office.cer"), at(access.OCSP, "/ocsp")]
    person = holder("C. Approver", issuer=office, also=[x509.AuthorityInformationAccess(places)])
    served.update({"/root.cer": root.der, "/office.cer": office.der})
    served.update({"/root.crl": revocation_list(root), "/ocsp": ocsp_answer(person, office)})
    person.above = ()
    return root, office, person, person.saved(tmp_path / "card.p12")


def test_the_record_then_proves_offline_that_the_key_was_good(
    at, people, authority, server, served, card, audited
):
    folder, (root, _, _, key) = at("checked"), card
    ran = approve(folder, key, server)
    assert (ran.code, ran.err) == (0, "")
    served["asked"].clear()
    found = audited((folder / R0).read_bytes(), trusting(*people.values(), authority, root))
    assert (found.verdict, found.signers[2].revocation) == ("verified", "not revoked")
    assert served["asked"] == []


def test_data_that_cannot_be_had_is_a_warning(at, server, served, card):
    del served["/ocsp"]
    ran = approve(at("checked"), card[-1], server)
    assert ran.code == 0 and "got no revocation data to embed for C. Approver" in ran.err


def test_a_key_that_turns_out_to_be_revoked_does_not_sign(at, pdfs, server, served, card):
    folder, (_, office, person, key) = at("checked"), card
    served["/ocsp"] = ocsp_answer(person, office, revoked=NOW - DAY / 2)
    assert "is revoked since" in approve(folder, key, server).err
    assert (folder / R0).read_bytes() == pdfs.checked


def test_the_application_adds_a_time_stamp(at, authority, server, audited, tmp_path):
    folder = at("frozen")
    Desk(folder, tmp_path / "home", SigningMeans(timestamp=server)).sign()
    own = read_trust(next((tmp_path / "home").rglob("*.crt")))
    trust = Trust((*own.certificates, authority.der))
    assert audited((folder / R0).read_bytes(), trust).signers[0].time_stamp == "Clock TSA"

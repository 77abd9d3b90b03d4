"""What `inspect` says about a CRL that OpenSSL made."""
from support.tool import ED25519, ToolTest, bits, integer, name, oid, sequence, tlv

# OpenSSL's spelling, and that of RFC 5280 §5.3.1.
REASONS = {"unspecified": "unspecified", "keyCompromise": "keyCompromise", "CACompromise": "cACompromise",
           "affiliationChanged": "affiliationChanged", "superseded": "superseded",
           "cessationOfOperation": "cessationOfOperation", "certificateHold": "certificateHold",
           "removeFromCRL": "removeFromCRL"}


class Crls(ToolTest):
    def test_dates_serials_and_reasons_are_those_that_were_put_in(self):
        key = self.make_key("ec")
        revoked = {f"{0x7E + i:02X}": f"25010{i + 1}120000Z,{reason}" for i, reason in enumerate(REASONS)}
        self.make_crl(self.make_certificate(key, "ca"), key, {**revoked, "01" * 20: "491231235959Z"},
                      "-crl_lastupdate", "250201000000Z", "-crl_nextupdate", "20500301000001Z")
        record, = self.records("inspect", "crl")
        self.assertEqual((record["this_update"], record["next_update"]),
                         ("2025-02-01T00:00:00Z", "2050-03-01T00:00:01Z"))
        serials = ["7e", "7f", "0080", "0081", "0082", "0083", "0084", "0085"]
        entries = [{"serial": serial, "date": f"2025-01-0{i + 1}T12:00:00Z", "reason": reason}
                   for i, (serial, reason) in enumerate(zip(serials, REASONS.values()))]
        self.assertEqual(record["entries"], [*entries, {"serial": "01" * 20, "date": "2049-12-31T23:59:59Z"}])
        self.assertRegex(self.keycodec("inspect", "crl").out, r"0080 .*2025-01-03T12:00:00Z.* cACompromise\n")

    def test_only_a_reason_of_the_module_gets_a_name(self):
        date = tlv(0x17, b"250101000000Z")
        values = [tlv(10, b"\x09"), tlv(10, b"\x0a"), tlv(10, b"\x07"), tlv(10, b"\x0b"), tlv(10, b"\xff"), integer(1)]
        entries = [sequence(integer(1), date, sequence(sequence(oid("2.5.29.21"), tlv(4, value)))) for value in values]
        crl = sequence(sequence(integer(1), ED25519, name(b"ca"), date, sequence(*entries)), ED25519, bits(bytes(64)))
        record, = self.records("inspect", "-", stdin=crl)
        self.assertEqual([entry.get("reason") for entry in record["entries"]],
                         ["privilegeWithdrawn", "aACompromise", None, None, None, None])
        self.assertNotIn("next_update", record)
        self.assertEqual(self.keycodec("inspect", "-", stdin=crl).out.count("an unreadable reason"), 4)

    def test_an_impossible_next_update_is_not_shown_as_just_a_date(self):
        dates = tlv(0x17, b"250101000000Z"), tlv(0x17, b"251301000000Z")
        crl = sequence(sequence(ED25519, name(b"ca"), *dates), ED25519, bits(bytes(64)))
        self.assertIn("1970-01-01T00:00:00Z, or an unreadable date", self.keycodec("inspect", "-", stdin=crl).out)

import { createHash, sign } from 'node:crypto';
import { DOMParser } from '@xmldom/xmldom';
import { C14nCanonicalization, ExclusiveCanonicalization } from 'xml-crypto';
import type { StoreFiles } from '../store/files.js';
import { ROLES, type Role, type Signer } from './signer.js';

export type Hash = 'sha256' | 'sha512';

export const SIGNATURES: Record<Role, { file: string; id: string }> = {
  author: { file: 'author-signature.xml', id: 'AuthorSignature' },
  distributor: { file: 'signature1.xml', id: 'DistributorSignature' },
};

const W3 = 'http://www.w3.org';
const XMLDSIG = `${W3}/2000/09/xmldsig#`;
const WIDGETS = `${W3}/ns/widgets-digsig`;

const base64Lines = (bytes: Buffer): string => bytes.toString('base64').replace(/.{76}(?=.)/g, '$&\n');

/** An element as it stands inside a Signature, whose namespace it inherits. */
function inSignature(xml: string): Element {
  const parsed = new DOMParser().parseFromString(
    `<Signature xmlns="${XMLDSIG}">${xml}</Signature>`,
    'text/xml',
  );
  return parsed.documentElement.firstChild as Element;
}

function properties(role: Role): string {
  const property = (id: string, content: string): string =>
    `<SignatureProperty Id="${id}" Target="#${SIGNATURES[role].id}">${content}</SignatureProperty>`;
  return [
    `<Object Id="prop"><SignatureProperties xmlns:dsp="${W3}/2009/xmldsig-properties">`,
    property('profile', `<dsp:Profile URI="${WIDGETS}#profile"></dsp:Profile>`),
    property('role', `<dsp:Role URI="${WIDGETS}#role-${role}"></dsp:Role>`),
    property('identifier', '<dsp:Identifier></dsp:Identifier>'),
    '</SignatureProperties></Object>',
  ].join('');
}

function signedInfo(files: StoreFiles, object: string, hash: Hash): string {
  const digest = (content: Buffer | string): string =>
    `<DigestMethod Algorithm="${W3}/2001/04/xmlenc#${hash}"></DigestMethod>
<DigestValue>${createHash(hash).update(content).digest('base64')}</DigestValue>`;
  const references = [...files]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([path, content]) => `<Reference URI="${encodeURIComponent(path)}">\n${digest(content)}\n</Reference>`,
    );
  // C14N 1.1 differs from the library's 1.0 only over xml:id and xml:base, and the Object has neither.
  const canonicalObject = new C14nCanonicalization().process(inSignature(object), {});
  return `<SignedInfo>
<CanonicalizationMethod Algorithm="${W3}/2001/10/xml-exc-c14n#"></CanonicalizationMethod>
<SignatureMethod Algorithm="${W3}/2001/04/xmldsig-more#rsa-${hash}"></SignatureMethod>
${references.join('\n')}
<Reference URI="#prop">
<Transforms>
<Transform Algorithm="${W3}/2006/12/xml-c14n11"></Transform>
</Transforms>
${digest(canonicalObject)}
</Reference>
</SignedInfo>`;
}

function signatureXml(files: StoreFiles, role: Role, signer: Signer, hash: Hash): string {
  const object = properties(role);
  const info = signedInfo(files, object, hash);
  const canonicalInfo = new ExclusiveCanonicalization().process(inSignature(info), {});
  const chain = [signer.certificate, ...signer.issuers].map(
    ({ raw }) => `<X509Certificate>\n${base64Lines(raw)}\n</X509Certificate>`,
  );
  return `<Signature xmlns="${XMLDSIG}" Id="${SIGNATURES[role].id}">
${info}
<SignatureValue>
${base64Lines(sign(hash, Buffer.from(canonicalInfo), signer.key))}
</SignatureValue>
<KeyInfo>
<X509Data>
${chain.join('\n')}
</X509Data>
</KeyInfo>
${object}
</Signature>
`;
}

/** Adds the two W3C widget signatures. The distributor's comes second, and covers the author's. */
export function signWidget(files: StoreFiles, signers: Record<Role, Signer>, hash: Hash): StoreFiles {
  const signed = new Map(files);
  for (const role of ROLES) {
    signed.set(SIGNATURES[role].file, Buffer.from(signatureXml(signed, role, signers[role], hash)));
  }
  return signed;
}

create table checkout_ledgers (
  scope text not null,
  revision bigint not null,
  synced_at double precision not null,
  summary text not null,
  constraint checkout_ledgers_pkey PRIMARY KEY (scope)
);
insert into checkout_ledgers values ('3201901000000/PRD/viewer-1', '62', '1793794380000', '{"syncedAt":1793794380000,"entries":[{"invoiceId":"SB1000000002","itemId":"pass","orderedAt":1793620920000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793620920000,"grant":{"entitlement":"pass"},"appliedAt":1793620920000,"endsAt":1793707320000,"ended":true},{"invoiceId":"SB1000000004","itemId":"film","orderedAt":1793793840000,"price":"9.99","currency":"USD","refunded":false,"applied":true,"title":"Été à Séoul 서울","type":"non-consumable","seenAt":1793793840000,"grant":{"entitlement":"film"},"appliedAt":1793793840000},{"invoiceId":"SB1000000005","itemId":"pass","orderedAt":1793793900000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793793900000,"grant":{"entitlement":"pass"},"appliedAt":1793793900000,"endsAt":1793880300000,"ended":false},{"invoiceId":"SB1000000006","itemId":"month","orderedAt":1793793960000,"price":"7.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793793960000,"title":"Monthly","type":"subscription","endsAt":1796385960000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796385960000},"seenAt":1793793960000,"grant":{"entitlement":"premium"}},{"invoiceId":"SB1000000007","itemId":"sports","orderedAt":1793794020000,"price":"14.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793794020000,"title":"Sports","type":"subscription","endsAt":1796386020000,"subscription":{"status":"cancelled-by-buyer","renews":false},"seenAt":1793794020000,"grant":{"entitlement":"sports"}},{"invoiceId":"SB1000000009","itemId":"dune_rent","orderedAt":1793794200000,"price":"3.99","currency":"USD","refunded":false,"applied":true,"title":"Dune Sea","type":"limited-period","periodMinutes":2880,"unlocks":"dune","seenAt":1793794200000,"grant":{"entitlement":"dune"},"appliedAt":1793794200000,"endsAt":1793967000000},{"invoiceId":"galaxy:ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0","source":"galaxy-store","itemId":"phone_month","type":"subscription","title":"Music","price":"4.99","currency":"USD","orderedAt":1793794260000,"seenAt":1793794260000,"applied":true,"grant":{"entitlement":"music"},"refunded":false,"endsAt":1796386260000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796386260000}}],"balances":[["gold",245]]}');

create table checkout_migrations (
  name text not null,
  constraint checkout_migrations_pkey PRIMARY KEY (name)
);
insert into checkout_migrations values ('ledger-1');
insert into checkout_migrations values ('galaxy-store-1');
insert into checkout_migrations values ('wallet-1');

create table checkout_records (
  scope text not null,
  kind text not null,
  id text not null,
  position integer not null,
  record text not null,
  constraint checkout_records_pkey PRIMARY KEY (scope, kind, id)
);
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000001', '0', '{"invoiceId":"SB1000000001","itemId":"coins","orderedAt":1793620860000,"price":"0.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793620860000,"title":"100 coins","type":"consumable","seenAt":1793620860000,"grant":{"credit":{"balance":"gold","amount":100}}}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'spends',  E'carry-over\\tSB1000000001', '0',  E'{"requestId":"carry-over\\tSB1000000001","balance":"gold","amount":20,"spentAt":1793620860000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000004', '3', '{"invoiceId":"SB1000000004","itemId":"film","orderedAt":1793793840000,"price":"9.99","currency":"USD","refunded":false,"applied":true,"title":"Été à Séoul 서울","type":"non-consumable","seenAt":1793793840000,"grant":{"entitlement":"film"},"appliedAt":1793793840000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mvz7l39c-z08dva2kwyh', '0', '{"orderId":"mvz7l39c-z08dva2kwyh","itemId":"pass","title":"Day pass","price":"1.99","currency":"USD","placedAt":1793620920000,"outcome":"paid","reportedInvoiceId":"SB1000000002","invoiceId":"SB1000000002"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22knhc-8qrb5nhvlc2', '3', '{"orderId":"mw22knhc-8qrb5nhvlc2","itemId":"pass","title":"Day pass","price":"1.99","currency":"USD","placedAt":1793793900000,"outcome":"paid","reportedInvoiceId":"SB1000000005","invoiceId":"SB1000000005"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000002', '1', '{"invoiceId":"SB1000000002","itemId":"pass","orderedAt":1793620920000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793620920000,"grant":{"entitlement":"pass"},"appliedAt":1793620920000,"endsAt":1793707320000,"ended":true}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000007', '6', '{"invoiceId":"SB1000000007","itemId":"sports","orderedAt":1793794020000,"price":"14.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793794020000,"title":"Sports","type":"subscription","endsAt":1796386020000,"subscription":{"status":"cancelled-by-buyer","renews":false},"seenAt":1793794020000,"grant":{"entitlement":"sports"}}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22i2w0-tj8f0nw2kz', '1', '{"orderId":"mw22i2w0-tj8f0nw2kz","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1793793780000,"outcome":"paid","reportedInvoiceId":"SB1000000003","invoiceId":"SB1000000003"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'spends', 'spend-1', '1', '{"balance":"gold","amount":30,"requestId":"spend-1","spentAt":1793794020000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'spends', 'spend-2', '2', '{"balance":"gold","amount":5,"requestId":"spend-2","spentAt":1793794020000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000003', '2', '{"invoiceId":"SB1000000003","itemId":"coins","orderedAt":1793793780000,"price":"0.99","currency":"USD","refunded":false,"applied":true,"title":"100 coins","type":"consumable","seenAt":1793793780000,"grant":{"credit":{"balance":"gold","amount":100}},"appliedAt":1793793780000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22jd6o-qxvq7wz5lgt', '2', '{"orderId":"mw22jd6o-qxvq7wz5lgt","itemId":"film","title":"Été à Séoul 서울","price":"9.99","currency":"USD","placedAt":1793793840000,"outcome":"paid","reportedInvoiceId":"SB1000000004","invoiceId":"SB1000000004"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000005', '4', '{"invoiceId":"SB1000000005","itemId":"pass","orderedAt":1793793900000,"price":"1.99","currency":"USD","refunded":false,"applied":true,"title":"Day pass","type":"limited-period","periodMinutes":1440,"seenAt":1793793900000,"grant":{"entitlement":"pass"},"appliedAt":1793793900000,"endsAt":1793880300000,"ended":false}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000006', '5', '{"invoiceId":"SB1000000006","itemId":"month","orderedAt":1793793960000,"price":"7.99","currency":"USD","refunded":false,"applied":true,"appliedAt":1793793960000,"title":"Monthly","type":"subscription","endsAt":1796385960000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796385960000},"seenAt":1793793960000,"grant":{"entitlement":"premium"}}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22lxs0-9vtl2k331yi', '4', '{"orderId":"mw22lxs0-9vtl2k331yi","itemId":"month","title":"Monthly","price":"7.99","currency":"USD","placedAt":1793793960000,"outcome":"paid","reportedInvoiceId":"SB1000000006","invoiceId":"SB1000000006"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22n82o-jzqu2bw2ic', '5', '{"orderId":"mw22n82o-jzqu2bw2ic","itemId":"sports","title":"Sports","price":"14.99","currency":"USD","placedAt":1793794020000,"outcome":"paid","reportedInvoiceId":"SB1000000007","invoiceId":"SB1000000007"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22oidc-mf8n8f3f8m', '6', '{"orderId":"mw22oidc-mf8n8f3f8m","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1793794080000,"outcome":"paid","reportedInvoiceId":"SB1000000008","invoiceId":"SB1000000008"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22pso0-s800hiy417', '7', '{"orderId":"mw22pso0-s800hiy417","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1793794140000,"outcome":"cancelled"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000008', '7', '{"invoiceId":"SB1000000008","itemId":"coins","orderedAt":1793794080000,"price":"0.99","currency":"USD","refunded":true,"applied":true,"title":"100 coins","type":"consumable","seenAt":1793794080000,"grant":{"credit":{"balance":"gold","amount":100}},"appliedAt":1793794080000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'galaxy:ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0', '9', '{"invoiceId":"galaxy:ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0","source":"galaxy-store","itemId":"phone_month","type":"subscription","title":"Music","price":"4.99","currency":"USD","orderedAt":1793794260000,"seenAt":1793794260000,"applied":true,"grant":{"entitlement":"music"},"refunded":false,"endsAt":1796386260000,"subscription":{"status":"active","renews":true,"nextPaymentAt":1796386260000}}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22r2yo-u8nsmkyz4pb', '8', '{"orderId":"mw22r2yo-u8nsmkyz4pb","itemId":"dune_rent","title":"Dune Sea","price":"3.99","currency":"USD","dynamic":{"itemId":"vod","info":"rental","unlocks":"dune","periodMinutes":2880},"placedAt":1793794200000,"outcome":"paid","reportedInvoiceId":"SB1000000009","invoiceId":"SB1000000009"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000009', '8', '{"invoiceId":"SB1000000009","itemId":"dune_rent","orderedAt":1793794200000,"price":"3.99","currency":"USD","refunded":false,"applied":true,"title":"Dune Sea","type":"limited-period","periodMinutes":2880,"unlocks":"dune","seenAt":1793794200000,"grant":{"entitlement":"dune"},"appliedAt":1793794200000,"endsAt":1793967000000}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'entries', 'SB1000000010', '10', '{"invoiceId":"SB1000000010","itemId":"coins","orderedAt":1793794320000,"price":"0.99","currency":"USD","refunded":false,"applied":false,"title":"100 coins","type":"consumable","seenAt":1793794320000,"grant":{"credit":{"balance":"gold","amount":100}}}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22tnk0-x93etfz29tc', '9', '{"orderId":"mw22tnk0-x93etfz29tc","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1793794320000,"outcome":"paid","reportedInvoiceId":"SB1000000010","invoiceId":"SB1000000010"}');
insert into checkout_records values ('3201901000000/PRD/viewer-1', 'orders', 'mw22uxuo-bobrvvshnvb', '10', '{"orderId":"mw22uxuo-bobrvvshnvb","itemId":"coins","title":"100 coins","price":"0.99","currency":"USD","placedAt":1793794380000,"outcome":"paid","reportedInvoiceId":"SB1000000011"}');

create table galaxy_events (
  store text not null,
  id text not null,
  arrival integer not null,
  signed_at double precision not null,
  received_at double precision not null,
  purchase text,
  claims text not null,
  constraint galaxy_events_pkey PRIMARY KEY (store, id)
);
CREATE INDEX galaxy_events_by_arrival ON public.galaxy_events USING btree (store, arrival);
CREATE INDEX galaxy_events_by_purchase ON public.galaxy_events USING btree (store, purchase);
insert into galaxy_events values ('3201901000000/PRD/com.example.phone', '8fa5cf75aa1965155dd149722ace8d6f', '1', '1793794260000', '1793794260000', 'ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0', '{"iss":"iap.samsungapps.com","sub":"ARS_SUBSCRIBED","aud":["com.example.phone"],"nbf":1793794260,"iat":1793794260,"data":{"itemId":"phone_month","orderId":"SBA4233707E5132DC2E8","purchaseId":"ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0","passThroughParam":null,"paymentPlan":"Regular","scheduledTimeOfRenewal":1796386260,"validUntil":1796386260,"testPayYn":"N","betaTestYn":"N"},"version":"2.0"}');

create table galaxy_purchases (
  store text not null,
  purchase text not null,
  chain text not null,
  outcome text not null,
  due_at double precision,
  record text not null,
  constraint galaxy_purchases_pkey PRIMARY KEY (store, purchase)
);
CREATE INDEX galaxy_purchases_by_chain ON public.galaxy_purchases USING btree (store, chain);
CREATE INDEX galaxy_purchases_by_due ON public.galaxy_purchases USING btree (store, due_at);
insert into galaxy_purchases values ('3201901000000/PRD/com.example.phone', 'ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0', 'ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0', 'applied', '1796386260000', '{"purchaseId":"ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0","outcome":"applied","attempts":0,"turn":2,"startsSubscription":true,"dueAt":1796386260000,"receipt":{"status":"success","test":false,"packageName":"com.example.phone","itemId":"phone_month","title":"Music","price":"4.99","currency":"USD","paidAt":1793794260000,"obfuscatedAccountId":"viewer-1"},"status":{"active":true,"endsAt":1796386260000,"itemId":"phone_month","firstPurchaseId":"ba4233707e5132dc2e88aa73ce2663879366d44fddf867d1fe963c8eb1d59ea0"},"heldBy":"viewer-1"}');

create table galaxy_stores (
  store text not null,
  arrivals integer not null,
  constraint galaxy_stores_pkey PRIMARY KEY (store)
);
insert into galaxy_stores values ('3201901000000/PRD/com.example.phone', '3');

create table wallet_cards (
  card text not null,
  signed_at double precision not null,
  precedence integer not null,
  state text not null,
  constraint wallet_cards_pkey PRIMARY KEY (card)
);
insert into wallet_cards values ( E'[\\"4000000000000000001\\",\\"card-1\\",\\"ref-1\\"]', '1793794260000', '0', '{"cardId":"card-1","refId":"ref-1","event":"ADDED","country":"US","signedAt":1793794260000,"callback":"https://wallet.invalid"}');

create table wallet_tokens (
  token text not null,
  signed_at double precision not null,
  used_for text not null,
  constraint wallet_tokens_pkey PRIMARY KEY (token)
);
CREATE INDEX wallet_tokens_by_age ON public.wallet_tokens USING btree (signed_at);
insert into wallet_tokens values ('f06d4ef03f16985231dfea3dda80444e3ed49bed3d1b4c4926667e77a1ed4305', '1793794260000', '["ADDED","US"]');

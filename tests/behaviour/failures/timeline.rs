use expect_test::expect;

use crate::support::*;

#[mocky::spy]
fn now() -> u8 {
    1
}

fn timeline() -> mocky::Timeline {
    let (first, second, third, clock) = (MockShop::new(), MockShop::new(), MockShop::new(), spy_now());
    mocky::named(&third, "end; %% <b>\nnote");
    first.price.returns(2);
    second.stock.panics("closed");
    first.total(1, 3);
    now();
    panic_of(|| second.stock("a#b;\n\u{1b}[31m"));
    third.place("ada", &order("tea", 1));
    mocky::explain((&first, &second, &third, &clock, &first))
}

#[test]
fn as_text() {
    expect![[r#"
        1. MockShop.total(id: 1, count: 3) -> 6
        2. MockShop.price(id: 1) -> 2
        3. now() -> 1
        4. MockShop#2.stock(item: "a#b;\n\u{1b}[31m") -> (panicked)
        5. end; %% <b>\nnote.place(customer: "ada", order: Order { item: "tea", count: 1 })
    "#]]
    .assert_eq(&timeline().to_string());
}

#[test]
fn as_mermaid() {
    expect![[r#"
        sequenceDiagram
            participant test
            participant m0 as MockShop
            participant m1 as now
            participant m2 as MockShop#35;2
            participant m3 as end#59; #37;#37; #60;b#62;#10;note
            test->>m0: total(id: 1, count: 3)
            m0-->>test: 6
            test->>m0: price(id: 1)
            m0-->>test: 2
            test->>m1: now()
            m1-->>test: 1
            test->>m2: stock(item: #34;a#35;b#59;#92;n#92;u{1b}[31m#34;)
            m2--xtest: (panicked)
            test->>m3: place(customer: #34;ada#34;, order: Order { item: #34;tea#34;, count: 1 })
    "#]]
    .assert_eq(&timeline().mermaid());
}

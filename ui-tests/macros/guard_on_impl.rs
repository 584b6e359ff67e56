struct Account;

#[mocky::spy(guard = AccountSpy)]
impl Account {
    fn close(&self) {}
}

fn main() {
    Account.close();
}

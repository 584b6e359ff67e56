// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky]
// pub trait Client {
//     async fn fetch(&self, url: &str) -> Result<Page, Error>;
// }

pub trait Client {
    async fn fetch(&self, url: &str) -> Result<Page, Error>;
}
/**A mock of [`Client`].

Each field is the recorder of the method with its name: stub it with `returns` or `answers`, and ask it with `calls` or `assert_once`. Clones share their stubs and calls.*/
#[allow(many_lints)]
pub struct MockClient {
    ///The recorder of `async fn fetch(&self, url: &str) -> Result<Page, Error>`.
    pub fetch: __private::Recorder<
        __private::Sig<
            __Call1_f5dc7dd5,
            (__private::Ref<str>,),
            __private::Out<
                __private::Static<fn(&()) -> *const Result<Page, Error>>,
                __private::Static<fn(&()) -> *const Result<Page, Error>>,
                __private::Async,
            >,
            MockClient,
        >,
    >,
    __mocky: __private::Handle,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call1_f5dc7dd5<__A0 = (), __R = ()> {
    pub url: __A0,
    __mocky: __R,
}
///A real object behind a [`MockClient`], to which it derefs. Calls that no stub answers go to the object.
#[allow(many_lints)]
pub struct WrappingMockClient<__Real> {
    __mock: MockClient,
    __real: __Real,
}
#[allow(many_lints)]
const _: () = {
    static __MOCKY_INFO: __private::Info = __private::Info {
        name: "MockClient",
        methods: &[
            __private::Method {
                name: "fetch",
                parameters: &["url"],
                movable: 0u32,
                answer: "returns(/* Result<Page, Error> */)",
                is_static: false,
            },
        ],
        file: ::core::file!(),
        line: ::core::line!(),
        strict: false,
    };
    impl MockClient {
        ///A mock with no stubs and no calls.
        #[must_use]
        pub fn new() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
        fn __assemble(__handle: __private::Handle) -> Self {
            #[allow(unused_imports)]
            use __private::{AllCalls, PhantomData, Recorder};
            let [__slot0] = __handle.slots();
            Self {
                fetch: Recorder {
                    __slot: __slot0,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                __mocky: __handle,
            }
        }
    }
    impl __private::Mock for MockClient {
        const __INFO: &'static __private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: __private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl __private::Doubles for MockClient {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl __private::Default for MockClient {
        fn default() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl __private::Clone for MockClient {
        fn clone(&self) -> Self {
            Self::__assemble(__private::Clone::clone(&self.__mocky))
        }
    }
    impl __private::fmt::Debug for MockClient {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl Client for MockClient {
        #[track_caller]
        fn fetch(
            &self,
            __argument0: &str,
        ) -> impl __private::Future<Output = Result<Page, Error>> {
            __private::future(
                &self.fetch,
                __private::Free(((__argument0, ()),)),
                __MockyResults3([]),
            )
        }
    }
    impl MockClient {
        /// Owns `real`, implements the trait and derefs to this mock. Calls that no stub answers go to `real`.
        pub fn wrapping<__Real>(__real: __Real) -> WrappingMockClient<__Real>
        where
            __Real: Client,
        {
            WrappingMockClient {
                __mock: Self::__assemble(__private::Handle::new(&__MOCKY_INFO)),
                __real: __real,
            }
        }
    }
    impl<__Real> Client for WrappingMockClient<__Real>
    where
        __Real: Client,
    {
        #[track_caller]
        fn fetch(
            &self,
            __argument0: &str,
        ) -> impl __private::Future<Output = Result<Page, Error>> {
            __private::future_or(
                &self.__mock.fetch,
                __private::Free(((__argument0, ()),)),
                __MockyResults3([]),
                &self.__real,
                <__Real as Client>::fetch,
            )
        }
    }
    impl<__Real> __private::Deref for WrappingMockClient<__Real> {
        type Target = MockClient;
        fn deref(&self) -> &Self::Target {
            &self.__mock
        }
    }
    impl<__Real> __private::Doubles for WrappingMockClient<__Real> {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mock.__mocky)
        }
    }
    impl<__Real> __private::Clone for WrappingMockClient<__Real>
    where
        __Real: __private::Clone,
    {
        fn clone(&self) -> Self {
            Self {
                __mock: __private::Clone::clone(&self.__mock),
                __real: __private::Clone::clone(&self.__real),
            }
        }
    }
    impl<__Real> __private::fmt::Debug for WrappingMockClient<__Real> {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mock.__mocky.print(__other)
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call1_f5dc7dd5 {
        type Call = __Call1_f5dc7dd5<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call1_f5dc7dd5<__A0, __R> {
            __Call1_f5dc7dd5 {
                url: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call1_f5dc7dd5<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call1_f5dc7dd5<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    fn __MockyRecord2(__live: &Result<Page, Error>) -> __private::Value<'static> {
        __private::probe::<
            __private::Leaf,
            _,
            fn(&()) -> *const Result<Page, Error>,
        >(__live)
            .rung()
            .record(__live)
    }
    fn __MockyResults3(
        _: [&(); 0],
    ) -> __private::ResultFns<
        __private::Static<fn(&()) -> *const Result<Page, Error>>,
        Result<Page, Error>,
    > {
        fn __Mocky_finish(
            __call: &mut __private::TypedCall,
            __result: &Result<Page, Error>,
        ) {
            __call
                .finish(
                    if __call.wants_result() {
                        __MockyRecord2(__result)
                    } else {
                        __private::Value::Withheld
                    },
                );
        }
        __private::ResultFns {
            finish: __Mocky_finish,
            shorten: __private::identity,
            default: __private::Defaults::<
                __private::Static<fn(&()) -> *const Result<Page, Error>>,
            >::IT
                .writer(),
        }
    }
};
#[doc(hidden)]
#[allow(many_lints)]
pub type __Aliasa5d1dea2_50616765<'hidden> = __private::Fill<
    'hidden,
    fn(&()) -> *const Page,
>;
#[doc(hidden)]
#[allow(many_lints)]
pub type __Alias75318c4a_4572726f72<'hidden> = __private::Fill<
    'hidden,
    fn(&()) -> *const Error,
>;
#[doc(hidden)]
#[macro_export]
#[allow(unused_macros, non_local_definitions, clippy::all, clippy::pedantic)]
macro_rules! __extends_f5dc7dd5_N {
    ([$($root:tt)*] $($state:tt)*) => {
        $($root)* ::__private::extend! { $($state)* { MockClient "Client fetch"[Client]
        [] pub trait Client { async fn fetch(& self, url : & str) -> Result < Page, Error
        >; } } }
    };
}
#[doc(hidden)]
#[allow(unused_imports)]
pub use __extends_f5dc7dd5_N as Client;

// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
//
// #[mocky]
// pub trait Store {
//     fn get(&self, key: &str) -> Option<String>;
//     fn put(&mut self, user: User) -> Result<(), Error>;
// }

pub trait Store {
    fn get(&self, key: &str) -> Option<String>;
    fn put(&mut self, user: User) -> Result<(), Error>;
}
/**A mock of [`Store`].

Each field is the recorder of the method with its name: stub it with `returns` or `answers`, and ask it with `calls` or `assert_once`. Clones share their stubs and calls.*/
#[allow(many_lints)]
pub struct MockStore {
    ///The recorder of `fn get(&self, key: &str) -> Option<String>`.
    pub get: __private::Recorder<
        __private::Sig<
            __Call1_37207568,
            (__private::Ref<str>,),
            __private::Out<Option<String>>,
            MockStore,
        >,
    >,
    ///The recorder of `fn put(&mut self, user: User) -> Result<(), Error>`.
    pub put: __private::Recorder<
        __private::Sig<
            __Call2_37207568,
            (__private::ValOf<fn(&()) -> *const User>,),
            __private::Out<
                __private::Static<fn(&()) -> *const Result<(), Error>>,
                __private::Static<fn(&()) -> *const Result<(), Error>>,
                __private::Blocking,
            >,
            MockStore,
        >,
    >,
    __mocky: __private::Handle,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call1_37207568<__A0 = (), __R = ()> {
    pub key: __A0,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call2_37207568<__A0 = (), __R = ()> {
    pub user: __A0,
    __mocky: __R,
}
///A real object behind a [`MockStore`], to which it derefs. Calls that no stub answers go to the object.
#[allow(many_lints)]
pub struct WrappingMockStore<__Real> {
    __mock: MockStore,
    __real: __Real,
}
#[allow(many_lints)]
const _: () = {
    static __MOCKY_INFO: __private::Info = __private::Info {
        name: "MockStore",
        methods: &[
            __private::Method {
                name: "get",
                parameters: &["key"],
                movable: 0u32,
                answer: "returns(/* Option<String> */)",
                is_static: false,
            },
            __private::Method {
                name: "put",
                parameters: &["user"],
                movable: 1u32,
                answer: "returns(/* Result<(), Error> */)",
                is_static: false,
            },
        ],
        file: ::core::file!(),
        line: ::core::line!(),
        strict: false,
    };
    impl MockStore {
        ///A mock with no stubs and no calls.
        #[must_use]
        pub fn new() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
        fn __assemble(__handle: __private::Handle) -> Self {
            #[allow(unused_imports)]
            use __private::{AllCalls, PhantomData, Recorder};
            let [__slot0, __slot1] = __handle.slots();
            Self {
                get: Recorder {
                    __slot: __slot0,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                put: Recorder {
                    __slot: __slot1,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                __mocky: __handle,
            }
        }
    }
    impl __private::Mock for MockStore {
        const __INFO: &'static __private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: __private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl __private::Doubles for MockStore {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl __private::Default for MockStore {
        fn default() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl __private::Clone for MockStore {
        fn clone(&self) -> Self {
            Self::__assemble(__private::Clone::clone(&self.__mocky))
        }
    }
    impl __private::fmt::Debug for MockStore {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl Store for MockStore {
        #[track_caller]
        fn get(&self, __argument0: &str) -> Option<String> {
            __private::call(&self.get, ((__argument0, ()),), ())
        }
        #[track_caller]
        fn put(&mut self, __argument0: User) -> Result<(), Error> {
            __private::call(
                &self.put,
                ((__argument0, __MockyArgument6([])),),
                __MockyResults4([]),
            )
        }
    }
    impl MockStore {
        /// Owns `real`, implements the trait and derefs to this mock. Calls that no stub answers go to `real`.
        pub fn wrapping<__Real>(__real: __Real) -> WrappingMockStore<__Real>
        where
            __Real: Store,
        {
            WrappingMockStore {
                __mock: Self::__assemble(__private::Handle::new(&__MOCKY_INFO)),
                __real: __real,
            }
        }
    }
    impl<__Real> Store for WrappingMockStore<__Real>
    where
        __Real: Store,
    {
        #[track_caller]
        fn get(&self, __argument0: &str) -> Option<String> {
            __private::call_or(
                &self.__mock.get,
                ((__argument0, ()),),
                (),
                &self.__real,
                <__Real as Store>::get,
            )
        }
        #[track_caller]
        fn put(&mut self, __argument0: User) -> Result<(), Error> {
            __private::call_or(
                &self.__mock.put,
                ((__argument0, __MockyArgument6([])),),
                __MockyResults4([]),
                &mut self.__real,
                <__Real as Store>::put,
            )
        }
    }
    impl<__Real> __private::Deref for WrappingMockStore<__Real> {
        type Target = MockStore;
        fn deref(&self) -> &Self::Target {
            &self.__mock
        }
    }
    impl<__Real> __private::Doubles for WrappingMockStore<__Real> {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mock.__mocky)
        }
    }
    impl<__Real> __private::Clone for WrappingMockStore<__Real>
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
    impl<__Real> __private::fmt::Debug for WrappingMockStore<__Real> {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mock.__mocky.print(__other)
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call1_37207568 {
        type Call = __Call1_37207568<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call1_37207568<__A0, __R> {
            __Call1_37207568 {
                key: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call1_37207568<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call1_37207568<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call2_37207568 {
        type Call = __Call2_37207568<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call2_37207568<__A0, __R> {
            __Call2_37207568 {
                user: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call2_37207568<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call2_37207568<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    fn __MockyRecord3(__live: &Result<(), Error>) -> __private::Value<'static> {
        __private::probe::<
            __private::Leaf,
            _,
            fn(&()) -> *const Result<(), Error>,
        >(__live)
            .rung()
            .record(__live)
    }
    fn __MockyResults4(
        _: [&(); 0],
    ) -> __private::ResultFns<
        __private::Static<fn(&()) -> *const Result<(), Error>>,
        Result<(), Error>,
    > {
        fn __Mocky_finish(
            __call: &mut __private::TypedCall,
            __result: &Result<(), Error>,
        ) {
            __call
                .finish(
                    if __call.wants_result() {
                        __MockyRecord3(__result)
                    } else {
                        __private::Value::Withheld
                    },
                );
        }
        __private::ResultFns {
            finish: __Mocky_finish,
            shorten: __private::identity,
            default: __private::Defaults::<
                __private::Static<fn(&()) -> *const Result<(), Error>>,
            >::IT
                .writer(),
        }
    }
    fn __MockyRecord5(__live: &User) -> __private::Value<'static> {
        __private::probe::<__private::Leaf, _, fn(&()) -> *const User>(__live)
            .rung()
            .record(__live)
    }
    fn __MockyArgument6(_: [&(); 0]) -> __private::ArgumentFns<User> {
        __private::ArgumentFns::new(
                __MockyRecord5,
                __private::AsAny::<fn(&()) -> *const User>::IT.function(),
            )
            .movable(__private::AsAny::<fn(&()) -> *const (User)>::IT.mover())
    }
};
#[doc(hidden)]
#[allow(many_lints)]
pub type __Aliasf808e272_55736572<'hidden> = __private::Fill<
    'hidden,
    fn(&()) -> *const User,
>;
#[doc(hidden)]
#[allow(many_lints)]
pub type __Alias9b560401_4572726f72<'hidden> = __private::Fill<
    'hidden,
    fn(&()) -> *const Error,
>;
#[doc(hidden)]
#[macro_export]
#[allow(unused_macros, non_local_definitions, clippy::all, clippy::pedantic)]
macro_rules! __extends_37207568_N {
    ([$($root:tt)*] $($state:tt)*) => {
        $($root)* ::__private::extend! { $($state)* { MockStore "Store get put"[Store] []
        pub trait Store { fn get(& self, key : & str) -> Option < String >; fn put(& mut
        self, user : User) -> Result < (), Error >; } } }
    };
}
#[doc(hidden)]
#[allow(unused_imports)]
pub use __extends_37207568_N as Store;

// The expansion of:
//
// #[mocky]
// impl Database {
//     pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
//         todo!()
//     }
//     pub fn name(&self) -> &str {
//         &self.name
//     }
// }

impl Database {
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        todo!()
    }
    pub fn name(&self) -> &str {
        &self.name
    }
}
/**A mock of `Database`.

Each field is the recorder of the method with its name: stub it with `returns` or `answers`, and ask it with `calls` or `assert_once`. Clones share their stubs and calls.*/
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct MockDatabase {
    ///The recorder of `open(path) -> Result<Self, Error>`.
    pub open: ::mocky::__private::Recorder<
        ::mocky::__private::Sig<
            __MockyMockDatabaseCall1,
            (
                ::mocky::__private::ValOf<
                    fn(&()) -> *const <Path as ::mocky::__private::ToOwned>::Owned,
                >,
            ),
            ::mocky::__private::Out<
                ::mocky::__private::Static<
                    fn(&()) -> *const Result<MockDatabase, Error>,
                >,
                ::mocky::__private::Static<
                    fn(&()) -> *const Result<MockDatabase, Error>,
                >,
                ::mocky::__private::Blocking,
            >,
            (),
        >,
    >,
    ///The recorder of `name() -> &str`.
    pub name: ::mocky::__private::Recorder<
        ::mocky::__private::Sig<
            (),
            (),
            ::mocky::__private::Out<
                &'static str,
                ::mocky::__private::String,
                ::mocky::__private::Blocking,
                __MockyMockDatabaseLending2,
            >,
            MockDatabase,
            ::mocky::__private::Written<__MockyMockDatabaseClosures3>,
        >,
    >,
    __mocky: ::mocky::__private::Handle,
}
#[doc(hidden)]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct __MockyMockDatabaseCall1<__A0 = (), __R = ()> {
    pub path: __A0,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct __MockyMockDatabaseLending2(::core::marker::PhantomData<fn() -> ()>);
#[doc(hidden)]
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
pub struct __MockyMockDatabaseClosures3(::core::marker::PhantomData<fn() -> ()>);
#[allow(
    warnings,
    dead_code,
    deprecated,
    elided_lifetimes_in_paths,
    non_camel_case_types,
    non_snake_case,
    private_bounds,
    private_interfaces,
    single_use_lifetimes,
    unreachable_code,
    unused_lifetimes,
    unused_parens,
    unused_qualifications,
    unused_variables,
    clippy::all,
    clippy::nursery,
    clippy::pedantic,
    clippy::restriction
)]
const _: () = {
    static __MOCKY_INFO: ::mocky::__private::Info = ::mocky::__private::Info {
        name: "MockDatabase",
        methods: &["::open(path) -> Result<Self, Error>", "name() -> &str"],
        file: ::core::file!(),
        line: ::core::line!(),
    };
    impl MockDatabase {
        ///A mock with no stubs and no calls.
        #[must_use]
        pub fn new() -> Self {
            Self::__assemble(::mocky::__private::Handle::new(&__MOCKY_INFO))
        }
        fn __assemble(__handle: ::mocky::__private::Handle) -> Self {
            Self {
                open: __handle.recorder(0usize),
                name: __handle.recorder(1usize),
                __mocky: __handle,
            }
        }
    }
    impl ::mocky::__private::Mock for MockDatabase {
        const __INFO: &'static ::mocky::__private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: ::mocky::__private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl ::mocky::__private::Doubles for MockDatabase {
        fn __gather(&self, __other: &mut ::mocky::__private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl ::mocky::__private::Default for MockDatabase {
        fn default() -> Self {
            Self::__assemble(::mocky::__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl ::mocky::__private::Clone for MockDatabase {
        fn clone(&self) -> Self {
            Self::__assemble(::mocky::__private::Clone::clone(&self.__mocky))
        }
    }
    impl ::mocky::__private::fmt::Debug for MockDatabase {
        fn fmt(
            &self,
            __other: &mut ::mocky::__private::fmt::Formatter<'_>,
        ) -> ::mocky::__private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl MockDatabase {
        #[track_caller]
        pub fn open(__argument0: impl AsRef<Path>) -> Result<Self, Error> {
            let mut __call = {
                let __slot: &::mocky::__private::Slot = &::mocky::__private::static_slot::<
                    MockDatabase,
                >(&__MOCKY_INFO, 0usize);
                let __call = __slot
                    .begin(
                        ::mocky::__private::None,
                        &[
                            __MockyMockDatabaseRecord4(
                                &::mocky::__private::ToOwned::to_owned(
                                    ::mocky::__private::identity::<
                                        &Path,
                                    >(::mocky::__private::AsRef::as_ref(&__argument0)),
                                ),
                            ),
                        ],
                    );
                __call
            };
            let __constructed = ::mocky::__private::Hold::<
                Result<MockDatabase, Error>,
                Self,
                _,
            >::IT
                .holder();
            {
                let __result: Result<MockDatabase, Error> = match __call
                    .route(
                        &|__erased| {
                            (::mocky::__private::Family::<
                                (
                                    ::mocky::__private::ValOf<
                                        fn(
                                            &(),
                                        ) -> *const <Path as ::mocky::__private::ToOwned>::Owned,
                                    >,
                                ),
                                (),
                            >::test(
                                __erased,
                                &::mocky::__private::ToOwned::to_owned(
                                    ::mocky::__private::identity::<
                                        &Path,
                                    >(::mocky::__private::AsRef::as_ref(&__argument0)),
                                ),
                            ))
                        },
                        if __constructed.is_some() {
                            ::mocky::__private::Fallback::Obvious
                        } else {
                            ::mocky::__private::Fallback::Nothing
                        },
                    )
                {
                    ::mocky::__private::Route::Closure
                    | ::mocky::__private::Route::Contextual => {
                        let __value = ::mocky::__private::identity::<
                            ::mocky::__private::Static<
                                fn(&()) -> *const Result<MockDatabase, Error>,
                            >,
                        >(
                            ::mocky::__private::Family::<
                                (
                                    ::mocky::__private::ValOf<
                                        fn(
                                            &(),
                                        ) -> *const <Path as ::mocky::__private::ToOwned>::Owned,
                                    >,
                                ),
                                (),
                            >::answer(
                                &__call,
                                ::mocky::__private::ToOwned::to_owned(
                                    ::mocky::__private::identity::<
                                        &Path,
                                    >(::mocky::__private::AsRef::as_ref(&__argument0)),
                                ),
                            ),
                        );
                        __value
                    }
                    ::mocky::__private::Route::Obvious => {
                        __call.construct(&__constructed, Self::__assemble)
                    }
                    _ => {
                        __call
                            .value::<
                                ::mocky::__private::Static<
                                    fn(&()) -> *const Result<MockDatabase, Error>,
                                >,
                            >(
                                ::mocky::__private::Defaults::<
                                    ::mocky::__private::Static<
                                        fn(&()) -> *const Result<MockDatabase, Error>,
                                    >,
                                >::IT
                                    .writer(),
                            )
                    }
                };
                __call.adopt(&__constructed, &__result, |__mock| &__mock.__mocky);
                __call.finish(__MockyMockDatabaseRecord5(&__result));
                __result
            }
        }
        #[track_caller]
        pub fn name(&self) -> &str {
            let mut __call = {
                let __slot: &::mocky::__private::Slot = &self.name.__slot;
                let __call = __slot.begin(::mocky::__private::None, &[]);
                __call
            };
            {
                let __result: &'_ str = match __call
                    .route(
                        &|__erased| {
                            (match ::mocky::__private::predicate_of::<
                                dyn for<'__this> ::mocky::__private::Fn(
                                ) -> bool + ::mocky::__private::Send + ::mocky::__private::Sync,
                            >(__erased) {
                                ::mocky::__private::Some(__predicate) => __predicate(),
                                ::mocky::__private::None => false,
                            })
                        },
                        ::mocky::__private::Fallback::Nothing,
                    )
                {
                    ::mocky::__private::Route::Closure => {
                        let __value = {
                            let (__run, mut __lease) = __call
                                .closure::<
                                    for<'__this> fn(
                                        &mut ::mocky::__private::Lease<'_>,
                                    ) -> &'static str,
                                >();
                            let __answer = __run(&mut __lease);
                            __answer
                        };
                        __value
                    }
                    ::mocky::__private::Route::Contextual => {
                        let __value = {
                            let (__run, mut __lease) = __call
                                .closure::<
                                    for<'__this> fn(
                                        &mut ::mocky::__private::Lease<'_>,
                                        &mut ::mocky::__private::Cx<
                                            '__this,
                                            ::mocky::__private::Mocked<MockDatabase>,
                                        >,
                                    ) -> &'__this str,
                                >();
                            let __answer = __run(
                                &mut __lease,
                                &mut ::mocky::__private::Cx::__mocked(
                                    &__call,
                                    ::mocky::__private::Some(&self.name.__slot),
                                ),
                            );
                            __answer
                        };
                        __value
                    }
                    ::mocky::__private::Route::Lent => {
                        match ::mocky::__private::Hold::<&'_ str, &'_ str, _>::IT
                            .holder()
                        {
                            ::mocky::__private::Some(__holder) => {
                                let __lent: &'_ str = __call
                                    .lent::<str>(::mocky::__private::Some(&self.name.__slot));
                                (__holder.wrap)(__lent)
                            }
                            ::mocky::__private::None => __call.mistyped(),
                        }
                    }
                    _ => {
                        __call
                            .value::<
                                &'static str,
                            >(::mocky::__private::Defaults::<&'static str>::IT.writer())
                    }
                };
                __call.finish(::mocky::__private::record_str(&*__result));
                __result
            }
        }
    }
    impl<__A0, __R> ::mocky::__private::Names<(__A0,), __R>
    for __MockyMockDatabaseCall1 {
        type Call = __MockyMockDatabaseCall1<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __MockyMockDatabaseCall1<__A0, __R> {
            __MockyMockDatabaseCall1 {
                path: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> ::mocky::__private::Deref for __MockyMockDatabaseCall1<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: ::mocky::__private::fmt::Debug> ::mocky::__private::fmt::Debug
    for __MockyMockDatabaseCall1<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut ::mocky::__private::fmt::Formatter<'_>,
        ) -> ::mocky::__private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__V> ::mocky::__private::Lends<__V> for __MockyMockDatabaseLending2
    where
        ::mocky::__private::LendRef<str, true>: ::mocky::__private::Lends<__V>,
    {
        fn loan(__value: __V) -> ::mocky::__private::Loan {
            <::mocky::__private::LendRef<
                str,
                true,
            > as ::mocky::__private::Lends<__V>>::loan(__value)
        }
    }
    impl<__F: 'static> ::mocky::__private::Answers<__F> for __MockyMockDatabaseClosures3
    where
        __F: for<'__this> ::mocky::__private::FnMut() -> &'static str,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__this> fn(&mut ::mocky::__private::Lease<'_>) -> &'static str,
            >(|__lease| __lease.get_mut::<__F>()())
        }
    }
    impl<__F: 'static> ::mocky::__private::AnswersOnce<__F>
    for __MockyMockDatabaseClosures3
    where
        __F: for<'__this> ::mocky::__private::FnOnce() -> &'static str,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__this> fn(&mut ::mocky::__private::Lease<'_>) -> &'static str,
            >(|__lease| __lease.take::<__F>()())
        }
    }
    impl<__F: 'static> ::mocky::__private::AnswersWith<__F>
    for __MockyMockDatabaseClosures3
    where
        __F: for<'__this> ::mocky::__private::Fn(
            &mut ::mocky::__private::Cx<
                '__this,
                ::mocky::__private::Mocked<MockDatabase>,
            >,
        ) -> &'__this str,
    {
        fn runner() -> ::mocky::__private::Runner {
            ::mocky::__private::runner::<
                for<'__this> fn(
                    &mut ::mocky::__private::Lease<'_>,
                    &mut ::mocky::__private::Cx<
                        '__this,
                        ::mocky::__private::Mocked<MockDatabase>,
                    >,
                ) -> &'__this str,
            >(|__lease, __cx| __lease.get::<__F>()(__cx))
        }
    }
    impl<__F: 'static> ::mocky::__private::When<__F> for __MockyMockDatabaseClosures3
    where
        __F: for<'__this> ::mocky::__private::Fn() -> bool + ::mocky::__private::Send
            + ::mocky::__private::Sync,
    {
        fn predicate(__closure: __F) -> ::mocky::__private::Predicate {
            ::mocky::__private::predicate::<
                dyn for<'__this> ::mocky::__private::Fn(
                ) -> bool + ::mocky::__private::Send + ::mocky::__private::Sync,
            >(::mocky::__private::Box::new(__closure))
        }
    }
    fn __MockyMockDatabaseRecord4(
        __live: &<Path as ::mocky::__private::ToOwned>::Owned,
    ) -> ::mocky::__private::Value<'static> {
        ::mocky::__private::keep::<
            ::mocky::__private::Leaf,
            _,
            fn(&()) -> *const <Path as ::mocky::__private::ToOwned>::Owned,
        >(__live)
            .record(__live)
    }
    fn __MockyMockDatabaseRecord5(
        __live: &Result<MockDatabase, Error>,
    ) -> ::mocky::__private::Value<'static> {
        ::mocky::__private::keep::<
            ::mocky::__private::Leaf,
            _,
            fn(&()) -> *const Result<MockDatabase, Error>,
        >(__live)
            .record(__live)
    }
};

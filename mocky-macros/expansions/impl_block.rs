// `__private` stands for `::mocky::__private`, and `many_lints` for a long list.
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
#[allow(many_lints)]
pub struct MockDatabase {
    ///The recorder of `fn open(path: impl AsRef<Path>) -> Result<Self, Error>`.
    pub open: __private::Recorder<
        __private::Sig<
            __Call1_53349836,
            (__private::ValOf<fn(&()) -> *const <Path as __private::ToOwned>::Owned>,),
            __private::Out<
                __private::Static<fn(&()) -> *const Result<MockDatabase, Error>>,
                __private::Static<fn(&()) -> *const Result<MockDatabase, Error>>,
                __private::Blocking,
            >,
            (),
        >,
    >,
    ///The recorder of `fn name(&self) -> &str`.
    pub name: __private::Recorder<
        __private::Sig<
            (),
            (),
            __private::Out<
                &'static str,
                __private::String,
                __private::Blocking,
                __Lending2_53349836,
            >,
            MockDatabase,
            __private::Written<
                __Closures3_53349836,
                __private::Predicates<
                    dyn for<'__this> __private::Fn(
                    ) -> bool + __private::Send + __private::Sync,
                >,
            >,
        >,
    >,
    __mocky: __private::Handle,
}
#[doc(hidden)]
#[allow(clippy::partial_pub_fields, clippy::pub_underscore_fields)]
pub struct __Call1_53349836<__A0 = (), __R = ()> {
    pub path: __A0,
    __mocky: __R,
}
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Lending2_53349836(::core::marker::PhantomData<fn() -> ()>);
#[doc(hidden)]
#[allow(many_lints)]
pub struct __Closures3_53349836(::core::marker::PhantomData<fn() -> ()>);
#[allow(many_lints)]
const _: () = {
    static __MOCKY_INFO: __private::Info = __private::Info {
        name: "MockDatabase",
        methods: &[
            __private::Method {
                name: "open",
                parameters: &["path"],
                movable: 1u32,
                answer: "returns(/* Result<MockDatabase, Error> */)",
                is_static: true,
            },
            __private::Method {
                name: "name",
                parameters: &[],
                movable: 0u32,
                answer: "lends(/* String */)",
                is_static: false,
            },
        ],
        file: ::core::file!(),
        line: ::core::line!(),
        strict: false,
    };
    impl MockDatabase {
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
                open: Recorder {
                    __slot: __slot0,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                name: Recorder {
                    __slot: __slot1,
                    mode: AllCalls,
                    signature: PhantomData,
                },
                __mocky: __handle,
            }
        }
    }
    impl __private::Mock for MockDatabase {
        const __INFO: &'static __private::Info = &__MOCKY_INFO;
        fn __assemble(__handle: __private::Handle) -> Self {
            Self::__assemble(__handle)
        }
    }
    impl __private::Doubles for MockDatabase {
        fn __gather(&self, __other: &mut __private::Gathered) {
            __other.add(&self.__mocky)
        }
    }
    impl __private::Default for MockDatabase {
        fn default() -> Self {
            Self::__assemble(__private::Handle::new(&__MOCKY_INFO))
        }
    }
    impl __private::Clone for MockDatabase {
        fn clone(&self) -> Self {
            Self::__assemble(__private::Clone::clone(&self.__mocky))
        }
    }
    impl __private::fmt::Debug for MockDatabase {
        fn fmt(
            &self,
            __other: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            self.__mocky.print(__other)
        }
    }
    impl MockDatabase {
        #[track_caller]
        pub fn open(__argument0: impl AsRef<Path>) -> Result<Self, Error> {
            #[allow(unused_mut)]
            let mut __call = __private::begin(
                &__private::static_slot::<MockDatabase>(&__MOCKY_INFO, 0usize),
                __private::None,
                if __private::FindEnclosure::<Result<MockDatabase, Error>, Self, _>::IT
                    .enclosure()
                    .is_some()
                {
                    __private::Unstubbed::Obvious
                } else {
                    __private::Unstubbed::Fails
                },
                &(),
                (__argument0,),
                __private::ArgumentAdapter {
                    record: |__call, __slot, (__argument0,)| {
                        __call
                            .record(
                                &[
                                    if __slot.wants(0usize, __private::None) {
                                        __private::Value::converted(
                                            "impl AsRef<Path>",
                                            &|| __private::Value::detached(
                                                &__MockyRecord4(
                                                    &__private::ToOwned::to_owned(
                                                        __private::identity::<
                                                            &Path,
                                                        >(__private::AsRef::as_ref(&*__argument0)),
                                                    ),
                                                ),
                                            ),
                                        )
                                    } else {
                                        __private::Value::Withheld
                                    },
                                ],
                            );
                    },
                    expose: __private::None,
                    test: |__erased, __stand_ins, __this, (__argument0,)| {
                        (__private::Family::<
                            (
                                __private::ValOf<
                                    fn(&()) -> *const <Path as __private::ToOwned>::Owned,
                                >,
                            ),
                            (),
                        >::test(
                            __erased,
                            &__private::ToOwned::to_owned(
                                __private::identity::<
                                    &Path,
                                >(__private::AsRef::as_ref(&*__argument0)),
                            ),
                        ))
                    },
                    hand_over: __private::Some(|__call, (__argument0,)| __private::Into::into([
                        __private::AsAny::<
                            fn(&()) -> *const (<Path as __private::ToOwned>::Owned),
                        >::IT
                            .moved(
                                __private::ToOwned::to_owned(
                                    __private::identity::<
                                        &Path,
                                    >(__private::AsRef::as_ref(&__argument0)),
                                ),
                            ),
                    ])),
                },
            );
            __call
                .answer(
                    (),
                    __private::ResultAdapter::<_, _, Result<MockDatabase, Error>> {
                        value: |__call| {
                            __call
                                .value::<
                                    __private::Static<
                                        fn(&()) -> *const Result<MockDatabase, Error>,
                                    >,
                                >(
                                    __private::Defaults::<
                                        __private::Static<
                                            fn(&()) -> *const Result<MockDatabase, Error>,
                                        >,
                                    >::IT
                                        .writer(),
                                )
                        },
                        closure: |__call, __lease, (__argument0,)| {
                            {
                                let __value = __private::identity::<
                                    __private::Static<
                                        fn(&()) -> *const Result<MockDatabase, Error>,
                                    >,
                                >(
                                    __private::Family::<
                                        (
                                            __private::ValOf<
                                                fn(&()) -> *const <Path as __private::ToOwned>::Owned,
                                            >,
                                        ),
                                        (),
                                    >::answer(
                                        __call,
                                        __lease,
                                        __private::ToOwned::to_owned(
                                            __private::identity::<
                                                &Path,
                                            >(__private::AsRef::as_ref(&__argument0)),
                                        ),
                                    ),
                                );
                                __value
                            }
                        },
                        contextual: __private::None,
                        lent: __private::None,
                        obvious: __private::Some(|__call, __this| {
                            __call
                                .construct(
                                    &__private::FindEnclosure::<
                                        Result<MockDatabase, Error>,
                                        Self,
                                        _,
                                    >::IT
                                        .enclosure(),
                                    Self::__assemble,
                                )
                        }),
                        finish: |__call, __result| {
                            __call
                                .adopt(
                                    &__private::FindEnclosure::<
                                        Result<MockDatabase, Error>,
                                        Self,
                                        _,
                                    >::IT
                                        .enclosure(),
                                    __result,
                                    |__mock| &__mock.__mocky,
                                );
                            __call
                                .finish(
                                    if __call.wants_result() {
                                        __MockyRecord5(&*__result)
                                    } else {
                                        __private::Value::Withheld
                                    },
                                );
                        },
                    },
                )
        }
        #[track_caller]
        pub fn name(&self) -> &str {
            #[allow(unused_mut)]
            let mut __call = __private::begin(
                &self.name.__slot,
                __private::None,
                __private::Unstubbed::Fails,
                &self,
                (),
                __private::ArgumentAdapter {
                    record: |__call, __slot, ()| {
                        __call.record(&[]);
                    },
                    expose: __private::None,
                    test: |__erased, __stand_ins, __this, ()| {
                        (match __private::predicate_of::<
                            dyn for<'__this> __private::Fn(
                            ) -> bool + __private::Send + __private::Sync,
                        >(__erased) {
                            __private::Some(__predicate) => __predicate(),
                            __private::None => false,
                        })
                    },
                    hand_over: __private::None,
                },
            );
            __call
                .answer(
                    self,
                    __private::ResultAdapter::<_, _, &'_ str> {
                        value: |__call| {
                            __call
                                .value::<
                                    &'static str,
                                >(__private::Defaults::<&'static str>::IT.writer())
                        },
                        closure: |__call, __lease, ()| {
                            {
                                let __value = __call
                                    .runner::<
                                        for<'__this> fn(&mut __private::Lease<'_>) -> &'static str,
                                    >()(__lease);
                                __value
                            }
                        },
                        contextual: __private::Some(|__call, __lease, __this, ()| {
                            {
                                let __value = __call
                                    .runner::<
                                        for<'__this> fn(
                                            &mut __private::Lease<'_>,
                                            &mut __private::Cx<'__this, __private::Mocked<MockDatabase>>,
                                        ) -> &'__this str,
                                    >()(
                                    __lease,
                                    &mut __private::Cx::__borrowed(__call, &__this.__mocky),
                                );
                                __value
                            }
                        }),
                        lent: __private::Some(|__call, __this| match __private::FindEnclosure::<
                            &'_ str,
                            &'_ str,
                            _,
                        >::IT
                            .enclosure()
                        {
                            __private::Some(__holder) => {
                                let __lent: &'_ str = __call
                                    .lent::<str>(__private::Some(&__this.__mocky));
                                (__holder.wrap)(__lent)
                            }
                            __private::None => __call.mistyped(),
                        }),
                        obvious: __private::None,
                        finish: |__call, __result| {
                            __call.finish(__private::record_str(&**__result));
                        },
                    },
                )
        }
    }
    impl<__A0, __R> __private::Names<(__A0,), __R> for __Call1_53349836 {
        type Call = __Call1_53349836<__A0, __R>;
        fn name(__fields: (__A0,), __rest: __R) -> __Call1_53349836<__A0, __R> {
            __Call1_53349836 {
                path: __fields.0,
                __mocky: __rest,
            }
        }
    }
    impl<__A0, __R> __private::Deref for __Call1_53349836<__A0, __R> {
        type Target = __R;
        fn deref(&self) -> &__R {
            &self.__mocky
        }
    }
    impl<__A0, __R: __private::fmt::Debug> __private::fmt::Debug
    for __Call1_53349836<__A0, __R> {
        fn fmt(
            &self,
            __f: &mut __private::fmt::Formatter<'_>,
        ) -> __private::fmt::Result {
            __R::fmt(&self.__mocky, __f)
        }
    }
    impl<__V> __private::Lends<__V> for __Lending2_53349836
    where
        __private::LendRef<str, true>: __private::Lends<__V>,
    {
        fn loan(__value: __V) -> __private::Loan {
            <__private::LendRef<str, true> as __private::Lends<__V>>::loan(__value)
        }
    }
    impl<__F: 'static> __private::Answers<__F> for __Closures3_53349836
    where
        __F: for<'__this> __private::FnMut() -> &'static str,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(&mut __private::Lease<'_>) -> &'static str,
        >(|__lease| __lease.get_mut::<__F>()());
    }
    impl<__F: 'static> __private::AnswersOnce<__F> for __Closures3_53349836
    where
        __F: for<'__this> __private::FnOnce() -> &'static str,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(&mut __private::Lease<'_>) -> &'static str,
        >(|__lease| __lease.take::<__F>()());
    }
    impl<__F: 'static> __private::AnswersWith<__F> for __Closures3_53349836
    where
        __F: for<'__this> __private::Fn(
            &mut __private::Cx<'__this, __private::Mocked<MockDatabase>>,
        ) -> &'__this str,
    {
        const RUNNER: __private::Runner = &__private::identity::<
            for<'__this> fn(
                &mut __private::Lease<'_>,
                &mut __private::Cx<'__this, __private::Mocked<MockDatabase>>,
            ) -> &'__this str,
        >(|__lease, __cx| __lease.get::<__F>()(__cx));
    }
    impl<__F: 'static> __private::When<__F> for __Closures3_53349836
    where
        __F: for<'__this> __private::Fn() -> bool,
    {
        fn predicate(
            __closure: impl __private::StoredPredicate<__F>,
        ) -> __private::Predicate {
            __private::predicate::<
                dyn for<'__this> __private::Fn(
                ) -> bool + __private::Send + __private::Sync,
            >(__private::Box::new(move || __closure.get()()))
        }
    }
    fn __MockyRecord4(
        __live: &<Path as __private::ToOwned>::Owned,
    ) -> __private::Value<'static> {
        __private::probe::<
            __private::Leaf,
            _,
            fn(&()) -> *const <Path as __private::ToOwned>::Owned,
        >(__live)
            .rung()
            .record(__live)
    }
    fn __MockyRecord5(
        __live: &Result<MockDatabase, Error>,
    ) -> __private::Value<'static> {
        __private::probe::<
            __private::Leaf,
            _,
            fn(&()) -> *const Result<MockDatabase, Error>,
        >(__live)
            .rung()
            .record(__live)
    }
};
